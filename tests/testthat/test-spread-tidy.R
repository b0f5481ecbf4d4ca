test_that("the frames are broom's for the same lm", {
  skip_if_not_installed("broom")
  panel <- covariate_panel()
  data <- loop_design(panel)
  data <- data[data$region == "R1" & !is.na(data$within), ]
  fit <- fit_spread(panel, spread_model(controls = ~ weekend + area))$R1
  reference <- lm(y ~ within + weekend + area, data)
  plain <- function(x) lapply(x, unname)
  expect_equal(plain(tidy(fit, TRUE, 0.9)), plain(broom::tidy(reference, TRUE, 0.9)))
  expect_equal(plain(glance(fit)), plain(broom::glance(reference)))
  expected <- broom::augment(reference)
  shared <- setdiff(names(expected), c(".rownames", "y"))
  expect_equal(plain(augment(fit)[shared]), plain(expected[shared]))
  expect_equal(augment(fit)$date, data$date)
  full_rank <- update(fit, . ~ . - area)
  expect_equal(augment(full_rank, newdata = panel)$.fitted[-(1:3)], expected$.fitted)
})
