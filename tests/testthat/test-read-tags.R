test_that("HXL tags give the roles, whatever the headers say", {
  lines <- c(
    "Fecha,Corte,Lugar,C\u00f3digo,A,B,C",
    paste0(
      "#date+published,#date,#adm1+name,#adm1+code,",
      "#affected+infected+active,#affected+infected,#affected+killed"
    ),
    "2020-04-01,2020-03-01,Norte,N1,9,\"1,200\",2", "2020-04-02,2020-03-02,Norte,N1,8,30,0"
  )
  panel <- read_lines(lines)
  expect_same(panel[1:4], list(c("Norte", "Norte"), march(1:2), c(1200, 30), c(2, 0)))
  expect_equal(read_lines(lines, arguments = list(cases = "A"))$cases, c(9, 8))
})

test_that("the hubverse's target data give their count, with versions and without the nation", {
  data <- simulated_counts(c("01", "02", "04"))
  data <- rbind(data, summed_as(data, "US"))
  series <- data.frame(
    target_end_date = data$date, location = data$region, target = "hosp", observation = data$cases,
    as_of = max(data$date)
  )
  both <- rbind(transform(series, target = "ed", observation = observation / 1e4), series)
  panel <- read_quietly(both)
  expect_same(panel[1:3], data[1:120, ])
  expect_equal(nrow(panel_spec(panel)$versions), 120)
  expect_equal(panel_unit(read_quietly(both, where = list(target = "ed"))), "share")
  expect_warning(read_quietly(rbind(series, transform(series, target = "icu"))), "has 2 targets")
  oracle <- data.frame(series[1:3], output_type = "quantile", oracle_value = series$observation)
  oracle <- merge(rbind(oracle, transform(oracle, output_type = "pmf")), data.frame(horizon = 0:1))
  expect_same(read_quietly(oracle)[1:3], data[1:120, ])
})

test_that("a hub's parquet file gives the versions that its CSV copy has", {
  skip_if_not_installed("nanoparquet")
  panel <- read_quietly(real_file("hubs", "us-covid-time-series.parquet"))
  copy <- read_quietly(real_file("hubs", "us-covid-hosp", "versions.csv.gz"))
  expect_same(panel[1:3], copy[1:3])
  expect_same(panel_spec(panel)$versions, panel_spec(copy)$versions)
  cut <- readBin(real_file("hubs", "us-covid-time-series.parquet"), "raw", 5000)
  expect_refusal(read_panel(text_file(cut, "cut.parquet")), "Cannot read cut.parquet")
})
