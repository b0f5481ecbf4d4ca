test_that("a row in two files is read once, unless they disagree", {
  first <- text_file(long_lines, "all.csv")
  files <- c(first, text_file(long_lines[1:2], "latest.csv"))
  expect_message(read_panel(files), "read once")
  expect_long_panel(files)
  revised <- text_file(sub("1200", "1201", long_lines[1:2]), "revised.csv")
  expect_refusal(read_panel(c(first, revised)), "line 2 of revised.csv")
  expect_refusal(read_panel(text_file(long_lines[c(1:5, 2L)])), "line 6")
})

test_that("arguments reach epi_panel(), also for a public format", {
  lines <- c("region,date,cases", "A,01/03/2020,4", "A,02/03/2020,9")
  expect_refusal(read_panel(text_file(lines)), "date_order")
  panel <- read_panel(text_file(lines), date_order = "dmy", cumulative = TRUE)
  expect_equal(panel$cases, c(NA, 5))
  file <- text_file(c(dpc_lines(1L), dpc_lines(2L)[-1L]))
  expect_equal(read_panel(file, cases = "tamponi", cumulative = TRUE)$cases[1:2], c(NA, 100))
})

test_that("bad arguments are refused", {
  file <- text_file(long_lines)
  for (argument in c(setdiff(names(formals(read_panel)), "..."), "cumulative", "cases", "typo")) {
    for (bad in list(NA, -1, character())) {
      arguments <- list(file = file)
      arguments[argument] <- list(bad)
      expect_refusal(do.call(read_panel, arguments))
    }
  }
  for (format in c("dpc", "jhu", "nyt", "ecdc", "wide")) {
    expect_refusal(read_quietly(file, format))
  }
})

test_that("a damaged file gives a panel or a refusal, and never fewer rows in silence", {
  bytes <- charToRaw(paste0(c(dpc_lines(13L), dpc_lines(14L)[-1L]), "\n", collapse = ""))
  for (seed in 1:15) {
    file <- text_file(with_seed(seed, {
      replace(bytes, sample(length(bytes), 2L), sample(charToRaw("\",;\n{ 9x"), 2L))
    }))
    rows <- tryCatch(nrow(read_panel(file)),
      epispread_error = function(e) 6L, epispread_warning = function(w) 6L,
      epispread_message = function(m) 6L
    )
    expect_equal(rows, 6L)
  }
})

test_that("the real long files have the totals of their raw columns", {
  same_total <- function(name, ours, theirs) {
    raw <- utils::read.csv(real_file(name))
    panel <- suppressWarnings(read_quietly(real_file(name)))
    expect_equal(nrow(panel), nrow(raw))
    expect_equal(unname(colSums(panel[ours])), unname(colSums(raw[theirs])))
  }
  for (name in c("2020-05-03", "2020-07-17", "2020-08-09", "early-schema")) {
    same_total(
      paste0("dpc/regions-", name, ".csv"), paste0("cum_", count_columns),
      c("totale_casi", "deceduti", "dimessi_guariti", "tamponi")
    )
  }
  same_total("five-regions.csv", "cum_cases", "cases")
  same_total("other/ecdc-daily.csv.gz", c("cases", "deaths"), c("cases", "deaths"))
  for (name in c("other/nyt-us-states.csv", "other/nyt-us-counties.csv.gz")) {
    same_total(name, c("cum_cases", "cum_deaths"), c("cases", "deaths"))
  }
})

test_that("the real wide files have the totals of their raw cells", {
  names <- c(cum_cases = "confirmed", cum_deaths = "deaths", cum_recovered = "recovered")
  files <- real_file("other", paste0("time_series_covid19_", names, "_global.csv"))
  raw <- vapply(files, function(file) sum(utils::read.csv(file)[-(1:4)]), 0)
  expect_equal(unname(colSums(read_quietly(files)[names(names)], na.rm = TRUE)), unname(raw))
})

test_that("the real archives of daily files are read whole", {
  for (level in c("regioni", "province")) {
    archive <- real_file("dpc", paste0("dati-", level, ".tar.xz"))
    panel <- read_quietly(archive)
    expect_equal(nrow(panel), 1781L * c(regioni = 21L, province = 107L)[[level]])
    last <- sprintf("dati-%s/dpc-covid19-ita-%1$s-20250108.csv", level)
    folder <- tempfile()
    utils::untar(archive, last, exdir = folder)
    raw <- utils::read.csv(file.path(folder, last))
    allocated <- (raw$codice_provincia %||% 0) < 800
    expect_equal(sum(panel$cum_cases[panel$date == "2025-01-08"]), sum(raw$totale_casi[allocated]))
    if (level == "regioni") {
      recount <- subset(repairs(panel), region == "EMR" & date == "2020-08-15")
      expect_equal(recount$after, 4453 - 4298)
    }
  }
})

test_that("files whose keys have different types are stacked, and a panel keeps its repairs", {
  files <- c(
    text_file(c("region,date,cases,x", "100000,2020-03-13,1,0.5001"), "a.csv"),
    text_file(c("date,region,cases,x", "14/03/2020,B,2,"), "b.csv")
  )
  stacked <- read_quietly(files)[c("region", "date", "x")]
  expect_same(stacked, list(c("100000", "B"), march(13:14), c(0.5001, NA)))
  cleaned <- quietly(clean_panel(one_region(c(5, -1))))
  expect_equal(repairs(read_panel(cleaned)), repairs(cleaned))
  expect_signal(read_panel(files, "auto", 1), "after `format` must be named")
  expect_signal(read_panel(files, typo = 1), "no argument `typo`")
})
