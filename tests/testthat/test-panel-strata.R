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
  expect_equal(following_advice(both)$cases, flu$cases)
  both$as_of <- rep(c("2021-05-01", "2021-06-01"), each = nrow(flu))
  expect_equal(following_advice(both[-4])$cases, simulated_counts(seed = 2)$cases)
})
