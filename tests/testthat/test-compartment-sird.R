test_that("the solution agrees with deSolve, and its Jacobian with finite differences", {
  skip_if_not_installed("deSolve")
  slopes <- function(t, y, r) {
    new <- r[1] * y[1] * y[2] / r[4]
    list(c(-new, new - (r[2] + r[3]) * y[2], r[2:3] * y[2]))
  }
  with_seed(1, for (i in 1:8) {
    b <- runif(5, c(-2, -4, -6, 7, 0), c(1, -1, -3, 14, 5))
    problem <- list(days = c(0, cumsum(sample(5, 25, TRUE))), initial = runif(2, 0, 50))
    ours <- function(b) .Call(C_r_sird_curve, problem, b)
    first <- c(exp(b[5]), problem$initial)
    peer <- deSolve::ode(
      c(exp(b[4]) - sum(first), first), problem$days, slopes, c(plogis(b[1:3]), exp(b[4])),
      rtol = 1e-11, atol = 1e-11
    )
    expect_equal(ours(b)$value, c(peer[, 3:5]), tolerance = 1e-7)
    expected <- numeric_jacobian(function(b) ours(b)$value, b, rep(1e-4, 5))
    expect_equal(ours(b)$jacobian, expected, tolerance = 1e-5)
  })
})

test_that("the published fits and Tuscany's profile intervals return", {
  panel <- five_regions(list("TOS", "2020-02-24", 0, 0, 0, 0))
  reference <- reference_table("sird-fits.csv")
  expect_warning(fits <- fit_sird(panel, "separate"), "LOM: The fit gives up the infected")
  for (own in split(reference, reference$region)) {
    rows <- panel[panel$region == own$region[1], ]
    local <- quietly(fit_sird(rows, "separate", setNames(own$published, own$term)))
    expect_lt(max(abs(coef(local) - own$published)), 0.005)
    expect_gt(c(logLik(fits[[own$region[1]]])), own$loglik_best_known[1] - 0.001)
  }
  published <- cbind(
    c(-1.706638, -4.615783, -5.518653, 9.098362, 3.821543),
    c(-1.625033, -4.464222, -5.470009, 9.144408, 4.185668)
  )
  expect_lt(max(abs(confint(fits$TOS) - published)), 0.001)
})

test_that("a compartment that never changes is a bound, or an error with its own variance", {
  panel <- subset(sird_panel(), region == "A")
  panel$cum_deaths <- 0
  expect_lt(plogis(coef(fit_sird(panel)$A)[["logit_delta"]]), 0.005)
  expect_refusal(fit_sird(panel, "separate"), "never change")
  expect_refusal(fit_sird(panel[c("region", "date", "cases")]), "recovered")
  expect_refusal(fit_sird(panel, start = c(beta = 0.3)), "logit_beta")
})
