test_that("the statistics are those of splm::bsktest() 1.6-5 on the US states", {
  expected <- c(
    joint = 4270.85184, random = 64.3036604, error = 11.6572340, random_given_error = 60.6992149,
    error_given_random = 14.4364216
  )
  for (test in names(expected)) {
    result <- produc_call(spatial_test, test = test)
    expect_s3_class(result, "htest")
    expect_equal(unname(result$statistic), expected[[test]], tolerance = 1e-6)
  }
})

test_that("they are splm's with asymmetric weights too, but for the sign", {
  skip_if_not_installed("splm")
  case <- spatial_case(1, n = 12, periods = 5, rho = 0, lambda = -0.5)
  case$w[12, 1] <- 1
  listw <- spdep::mat2listw(case$w, style = "W")
  names <- c(
    joint = "LMH", random = "LM1", error = "LM2", random_given_error = "CLMmu",
    error_given_random = "CLMlambda"
  )
  data <- case$data[order(case$data$region), ]
  for (test in names(names)) {
    ours <- spatial_test(y ~ x, data, case$w, test = test)
    theirs <- splm::bsktest(y ~ x, data, listw = listw, test = names[[test]])
    expect_equal(abs(unname(ours$statistic)), abs(c(unname(theirs$statistic))), tolerance = 1e-4)
  }
  expect_lt(ours$statistic, 0)
})

test_that("p-values follow each test's distribution", {
  case <- spatial_case(2, rho = 0, lambda = -0.3, phi = 0.2)
  run <- function(test) spatial_test(y ~ x, case$data, case$w, test = test)
  z <- unname(c(run("random")$statistic, run("error")$statistic))
  expect_equal(run("random")$p.value, pnorm(-z[1]))
  expect_equal(run("error")$p.value, 2 * pnorm(-abs(z[2])))
  expect_equal(run("joint_two_sided")$p.value, exp(-sum(z^2) / 2))
  positive <- sum(z[z > 0]^2)
  expect_equal(run("joint")$p.value, pnorm(-sqrt(positive)) + exp(-positive / 2) / 4)
  expect_equal(joint_test(c(-1, -1), TRUE)$p, 1)
  expect_refusal(run("LM1"), "test")
  expect_refusal(spatial_test(y ~ x, case$data[1:9, ], case$w), "two usable dates")
})

test_that("conditional tests have their tails, and each test says what it is", {
  case <- spatial_case(2, rho = 0, lambda = -0.3, phi = 0.2)
  run <- function(test) spatial_test(y ~ x, case$data[1:18, ], case$w, test = test)
  random <- run("random_given_error")
  error <- quietly(run("error_given_random"))
  expect_same(random$p.value, pnorm(-random$statistic))
  expect_same(error$p.value, 2 * pnorm(-abs(error$statistic)))
  alternatives <- c("random region effects", "spatial error correlation")
  expect_equal(c(random$alternative, error$alternative), alternatives)
  expect_equal(error$method, "Baltagi, Song and Koh conditional LM test")
  expect_equal(run("joint_two_sided")$parameter, c(df = 2))
})

test_that("a test warns if the null model's lambda is on its boundary", {
  case <- spatial_case(1, rho = 0, lambda = 0)
  pairs <- data.frame(from = c("R001", "R003"), to = c("R002", "R004"))
  chain <- quietly(spatial_weights(pairs, regions = rownames(case$w)))
  rows <- function(regions) case$data$region %in% regions
  case$data$y[rows(pairs$to)] <- 5 * case$data$y[rows(pairs$from)]
  expect_warning(spatial_test(y ~ 0, case$data, chain, test = "random_given_error"), "boundary")
})
