test_that("the answer has the change, its evidence, the other estimate and the assumptions", {
  effect <- policy_effect(measure_panel()[-4], "order", delay = c(mean = 9, sd = 3), fakes = 10)
  effect[c("estimate", "covariance", "df")] <- list(c(order = log(0.8)), matrix(0.01), Inf)
  effect$fixed_effects$estimate[] <- log(0.5)
  said <- paste(utils::capture.output(print(effect)), collapse = " ")
  for (text in c(
    "With order in force, transmission changed by -20% (95% confidence interval -34% to -2.7%). ",
    "6 starts of the measure in 6 regions", "gives -50%", "lies outside the interval", "to 10 fake",
    "interval of 4.7 days (sd 2.9)", "report of 9.0 days (sd 3.0)", "lack a population"
  )) {
    expect_match(said, text, fixed = TRUE)
  }
  effect$covariance[] <- 1
  expect_output(print(effect), "no\\sclear\\seffect")
  expect_equal(effect_percent(log(c(1.00123, 3))), c("+0.12%", "+200%"))
})

test_that("the answer says how many starts were left out, and which counts a start needs", {
  effect <- policy_effect(measure_panel(), "order", fakes = 0)
  effect$evidence$unused <- 4
  expect_match(say_evidence(effect), "leaves out 4 of the 10 starts.* 21 days before and the 25 af")
})

test_that("a region whose backlog carries the uncertainty is named", {
  panel <- measure_panel(20, 140)
  panel$cases[panel$region == "R10"][70] <- 1e5
  expect_output(print(policy_effect(panel, "order", fakes = 0)), "comes\\sfrom\\sR10")
})

test_that("the answer gives the dates of the starts that it is based on", {
  order <- outer(1:126, c(rbind(7 * 4:9 + 1, Inf)), function(t, s) (t >= s) + 0)
  panel <- measure_panel(12, 126, 0.9, FALSE, order)
  printed <- utils::capture.output(print(policy_effect(panel, "order", fakes = 0)))
  starts <- min(panel$date) + c(28, 63)
  expect_match(paste(printed, collapse = " "), paste("dated", starts[1], "to", starts[2]))
})
