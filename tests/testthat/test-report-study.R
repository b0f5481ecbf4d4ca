test_that("of many regions the tables have the largest", {
  panel <- simulate_panel(30, 10, population = 1e5 * (1:30), seed = 1)
  expect_setequal(study_of(panel)$shown, names(sort(tapply(panel$cases, panel$region, sum)))[7:30])
})

test_that("a last date that most regions lack is left out, and the page says so", {
  panel <- growing_panel(c(1, 1, 1))
  study <- study_of(panel[panel$region == "R01" | panel$date < max(panel$date), ])
  expect_equal(study$end, max(panel$date) - 1)
  expect_says(say_care(study), "after 27 March 2021 look incomplete")
})

test_that("Italy is named and its data credited", {
  skip_if_not_installed("covid19italy")
  study <- study_of(covid19italy::italy_region[covid19italy::italy_region$date < "2020-05-01", ])
  expect_says(say_about(study), "21 regions of Italy")
  expect_says(say_about(study), "Protezione Civile")
})

test_that("a date is settled once four fifths of the usual regions have reported", {
  end <- function(missing) {
    counts <- matrix(5, 14, 10)
    counts[14, seq_len(missing)] <- NA
    as.double(settled_end(counts_panel(counts)) - as.Date("2021-01-03"))
  }
  expect_equal(c(end(2), end(3)), c(14, 13))
})

test_that("a wave may touch the data on one date, and the lag suits the period", {
  panel <- counts_panel(1:3)
  for (wave in list(panel$date[1] - 1:0, panel$date[3] + 0:1)) {
    expect_equal(study_of(panel, wave = wave)$wave, wave)
  }
  expect_refusal(study_of(panel, wave = panel$date[1] - 2:1), "2021-01-04 to 2021-01-06")
  expect_equal(c(study_of(panel)$lag, study_of(monthly_panel(1:3))$lag), c(5, 1))
})

test_that("regions go by their names if those tell them apart, and a country by its own", {
  titles <- function(...) unname(study_of(cbind(counts_panel(cbind(1, 1)), name = c(...)))$names)
  expect_equal(titles("North", "South"), c("North", "South"))
  expect_equal(c(titles("North", NA), titles("North", "North")), rep(c("R01", "R02"), 2))
  place <- function(regions, publisher = NULL) {
    report_place(list(index = list(regions = regions), names = regions), publisher)
  }
  expect_equal(place(datasets::state.name), "the United States")
  expect_equal(place(paste0("P", 1:107), publishers[["dpc"]]), "Italy")
  expect_null(c(
    place("Total"), place(paste0("P", 1:106), publishers[["dpc"]]), place(paste0("P", 1:107)),
    place(c("LOM", "VEN"))
  ))
})

test_that("the total sums what was reported, and has a population only if every region does", {
  panel <- counts_panel(cbind(c(1, NA, NA), c(2, 5, NA)))
  total <- report_total(panel)
  expect_equal(c(total$cases, total$population[1]), c(3, 5, NA, 2e7))
  panel$population[1:3] <- NA
  expect_null(report_total(panel)[["population"]])
})

test_that("a file is credited by its name, and arguments for reading reach a data frame", {
  file <- withr::local_tempfile(fileext = ".csv")
  data <- as.data.frame(counts_panel(c(1, 3, 6)))[1:3]
  write.csv(data, file, row.names = FALSE)
  expect_equal(study_of(file)$source, basename(file))
  expect_equal(read_for_report(data, NULL, until = "2021-01-05")$value$date, data$date[1:2])
})

test_that("a plain table's last dates are screened, as a file's are", {
  table <- as.data.frame(counts_panel(c(rep(500, 20), 100), period = 7))[1:3]
  expect_warning(study <- study_of(table), "may be incomplete")
  expect_equal(study$end, table$date[20])
  panel <- quietly(epi_panel(table))
  expect_warning(study_of(panel), "may be incomplete")
})
