test_that("a spec's arguments, and its printed call, repeat every reading without a guess", {
  for (file in dir(test_path("inputs"), "csv$", full.names = TRUE)) {
    panel <- tryCatch(quietly(read_panel(file)), error = function(e) following_advice(file))
    spec <- panel_spec(panel)
    printed <- parse(text = utils::capture.output(print(spec)))
    repeated <- suppressWarnings(suppressMessages(eval(printed)), "epispread_incomplete_dates")
    expect_equal(repeated, panel, label = basename(file))
    expect_equal(quietly(do.call(read_panel, c(file, spec$arguments))), panel)
    expect_true(all(panel_spec(repeated)$columns$certain))
  }
})

test_that("the rows and cases that went in are those kept and set aside", {
  data <- simulated_counts()
  data <- cbind(rbind(data, summed_as(data, "All")), status = "final")
  data$region[1] <- NA
  data$status[45:46] <- "draft"
  rows <- panel_spec(read_quietly(data, where = list(status = "final"), until = "2021-04-08"))$rows
  expect_equal(rows$rows, c(160, 2, 4, 1, 39, 114))
  expect_equal(rows$cases[1:2], c(sum(data$cases), sum(data$cases[45:46])))
  expect_equal(rows$step[5], "set aside: the total of other regions")
})

test_that("a spec has the user's own names, and stays with its panel", {
  data <- data.frame(area = c("Lombardy", "Tuscany"), day = march(1), cum_cases = 1, note = "x")
  panel <- read_quietly(data)
  spec <- panel_spec(clean_panel(panel[1, ]))
  expect_same(spec$regions, list(c("LOM", "TOS"), data$area))
  expect_equal(spec$columns$role, c("region", "date", "cases", "other"))
  expect_true(all.equal(panel, epi_panel(data, "area", "day")))
  expect_refusal(panel_spec(simulate_panel(seed = 1)), "no record")
})

test_that("a column that was summed over is shown as a stratum", {
  expect_equal(role_of(by_strata(), "age", sum_over = c("Age", "sex")), "stratum")
})
