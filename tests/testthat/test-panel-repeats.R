test_that("strata add up as aggregate() has them, with their populations", {
  data <- by_strata()[-5, ]
  panel <- epi_panel(data, sum_over = c("age", "sex"))
  expect_equal(panel$cases, aggregate(cases ~ date + region, data, sum)$cases)
  expect_equal(unique(panel$population), 1e5)
  data$cases[1] <- NA
  expect_warning(epi_panel(data, sum_over = c("age", "sex")), "has no value: A on 2021-03-01")
  expect_refusal(epi_panel(data, sum_over = "cases"), "strata")
})

test_that("rows that nothing tells apart are named, and can be dropped or summed", {
  data <- data.frame(date = as.Date("2021-03-01") + c(0, 1, 1, 2), cases = c(3, 4, 4, 5))
  expect_refusal(read_panel(data), "2021-03-02")
  expect_equal(following_advice(data)$cases, c(3, 4, 5))
  expect_equal(read_panel(data, repeats = "sum")$cases, c(3, 8, 5))
})

test_that("the last repeat wins, and sums keep only what their rows share", {
  data <- data.frame(region = "A", date = march(1), cases = 3:4, deaths = NA, area = 5, id = 1:2)
  expect_equal(epi_panel(data, repeats = "last")$cases, 4)
  expect_signal(panel <- epi_panel(data, repeats = "sum"), "the summed rows: id.")
  expect_same(panel[c("cases", "deaths", "area")], list(7, NA_real_, 5))
  expect_null(epi_panel(data[1, ], sum_over = "id")$id)
  expect_null(quietly(epi_panel(cbind(data, population = 8:9), repeats = "sum"))$population)
})

test_that("rows that two files share are counted, and those that differ are both named", {
  file <- text_file(long_lines, "a.csv")
  expect_signal(read_panel(c(file, text_file(long_lines[1:2]))), "1 row that another file also has")
  expect_signal(
    read_panel(c(file, text_file(sub("15,0", "15,2", long_lines[c(1, 4)]), "b.csv"))),
    "Bern on 2020-03-12: line 4 of a.csv and line 2 of b.csv. Their deaths differ."
  )
})
