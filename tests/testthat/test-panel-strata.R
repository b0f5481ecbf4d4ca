test_that("following the advice gives the true sums, whichever strata have totals", {
  parts <- by_strata()[1:5]
  truth <- aggregate(cases ~ date + region, parts, sum)$cases
  with_total <- function(data, column, name) {
    total <- aggregate(data["cases"], data[setdiff(names(data), c("cases", column))], sum)
    total[[column]] <- name
    rbind(data, total)
  }
  ages <- with_total(parts, "age", "00+")
  for (data in list(parts, ages, with_total(ages, "sex", "T"))) {
    expect_equal(following_advice(data)$cases, truth)
    expect_equal(quietly(epi_panel(data, sum_over = c("age", "sex")))$cases, truth)
  }
  expect_refusal(epi_panel(ages), "where = list\\(age = \"00\\+\"\\), sum_over = \"sex\"")
  kept <- epi_panel(ages, sum_over = c("age", "sex"), totals = "keep")
  expect_equal(kept$cases, 2 * truth)
})

test_that("different diseases are not summed, and later versions replace earlier ones", {
  flu <- cbind(simulated_counts(), disease = "flu")
  both <- rbind(flu, cbind(simulated_counts(seed = 2), disease = "RSV"))
  expect_equal(following_advice(both)$cases, simulated_counts(seed = 2)$cases)
  both$made <- rep(c("2021-05-01", "2021-06-01"), each = nrow(flu))
  expect_equal(following_advice(both[-4])$cases, simulated_counts(seed = 2)$cases)
})

test_that("a few repeats are first taken for corrections, and many for cases of their own", {
  first_advice <- function(days, cases = seq_along(days) %% 3) {
    data <- data.frame(region = "A", date = march(days), cases)
    advice_of(tryCatch(epi_panel(data), epispread_error = identity))$repeats
  }
  expect_equal(first_advice(c(1, 1:10)), "last")
  expect_equal(first_advice(c(1, 1:9)), "sum")
  expect_signal(epi_panel(regions_table(A = 1:2)[c(1, 2, 2), ]), "2020-03-02: row 2 and row 3.")
})

test_that("rows are told apart by the fewest labels, and not by measurements or serial numbers", {
  telling <- function(..., id = rep(1:12, each = 2)) distinguishing_columns(data.frame(...), id)
  expect_equal(telling(x = rep_len(1:5, 24)), "x")
  expect_equal(telling(x = rep_len(1:6, 24)), character())
  expect_equal(telling(age = rep_len(1:18, 24)), "age")
  expect_equal(telling(age = rep_len(1:19, 24)), character())
  expect_equal(telling(x = rep_len(1:3, 24), y = 1:2, z = 1), "y")
  expect_equal(telling(x = letters[1:5], id = rep(1, 5)), "x")
  expect_equal(telling(x = letters[1:6], id = rep(1, 6)), character())
  expect_equal(telling(x = rep(1:2, 4), id = rep(1:4, each = 2)), "x")
  expect_equal(telling(x = rep_len(1:2, 7), id = c(1, 1, 2, 2, 3, 3, 4)), character())
  expect_equal(telling(x = c(1, 1, rep(1:2, 9)), id = rep(1:10, each = 2)), "x")
  expect_equal(telling(x = c(1, 1, rep(1:2, 8)), id = rep(1:9, each = 2)), character())
})

test_that("a column's name tells places from diseases, and a total without parts is kept", {
  data <- data.frame(region = "A", date = march(c(1, 1, 2, 2)), cases = c(5, 9, 7, 1))
  expect_signal(epi_panel(cbind(data, site_name = c("P", "Q"))), "set `region = \"site_name\"`.")
  expect_signal(epi_panel(cbind(data, county = c("P", "Q"))), "places, set `region = \"county\"`.")
  expect_signal(
    epi_panel(cbind(data, disease_name = c("P", "Q"))),
    "disease_name. If its values are different"
  )
  data <- data.frame(date = march(c(1, 1, 1, 2)), cases = c(2, 3, 5, 6))
  data$sex <- c("f", "m", "all", "all")
  expect_equal(quietly(epi_panel(data, NULL, sum_over = "sex"))$cases, c(5, 6))
})
