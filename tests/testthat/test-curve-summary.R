test_that("the summary has nls's table and the logistic's known peak", {
  y <- skewed_wave()
  fit <- fit_diffusion(y, "logistic", time = as.Date("2020-03-01") + 0:59)
  expect_equal(coef(summary(fit)), coef(summary(logistic_nls(y))), tolerance = 1e-5)
  measures <- glance(fit)
  expect_equal(measures$peak_time, ceiling(coef(fit)[["lambda"]]))
  expect_equal(measures$peak_date, as.Date("2020-02-29") + measures$peak_time)
  expect_equal(measures$share_reached, min(y[60] / coef(fit)[["m"]], 1))
  expect_equal(tidy(fit, conf.int = TRUE)$conf.low, unname(confint(fit)[, 1]))
  expect_output(print(fit), "60 observations from 2020-03-01 to 2020-04-29")
})

test_that("the measures are those of the paper's Table 2", {
  measures <- glance(fit_diffusion(subset(five_regions(), region == "TOS"), "logistic"))
  expect_equal(measures$r.squared, 0.996129, tolerance = 1e-6)
  expect_equal(measures$bic_rss, 757.0439, tolerance = 1e-6)
  expect_equal(measures$rho2, 0.702671, tolerance = 1e-5)
})

test_that("a curve that slows from the start peaks on the first day", {
  expect_equal(glance(fit_diffusion(500 * (1 - exp(-0.1 * 1:30)), "bass"))$peak_time, 1)
})

test_that("fits and their summaries print their estimates and measures", {
  fits <- list(
    fit_diffusion(skewed_wave(), diffusion_model("logistic", fixed = c(eta = 6))), logistic_counts()
  )
  show <- function(x) {
    print(x)
    print(summary(x))
  }
  for (fit in fits) expect_snapshot_output(show(fit), cran = TRUE)
  expect_output(expect_invisible(print(fits[[1]], digits = 2)), " 27 +6 ")
})

test_that("autocorrelation is that of the residuals, or of Pearson's for counts", {
  lag_one <- function(x) cor(x[-1], x[-length(x)])
  fit <- fit_diffusion(skewed_wave(), "logistic")
  summary <- summary(fit)
  expect_equal(summary$autocorrelation, lag_one(residuals(fit)))
  expect_equal(summary$df, c(3, 57))
  warns <- function(value) {
    any(grepl("too small", capture.output(print(replace(summary, "autocorrelation", value)))))
  }
  expect_equal(c(warns(0.3), warns(0.31)), c(FALSE, TRUE))
  counts <- logistic_counts()
  mu <- fitted(counts, "daily")
  pearson <- residuals(counts, "daily") / sqrt(mu + mu^2 / counts$theta)
  expect_equal(summary(counts)$autocorrelation, lag_one(pearson))
})

test_that("the search and the wave are described with their numbers", {
  found <- data.frame(logLik = c(-1, -2.5, -11), starts = c(3, 2, 1))
  expect_match(describe_search(found, 40), "^3 of 40 starts.*lower in logLik by 1.50, 10.00[.]$")
  expect_match(describe_search(found, 1), "local fit")
  measures <- list(
    flags = "", final_size = 9, share_reached = 0.4567, peak_time = NA, peak_date = NA
  )
  expected <- "Final size 9, of which 45.7% is reached; peak too far ahead"
  expect_equal(describe_wave(measures, format), expected)
  expect_match(describe_wave(list(flags = "bound, unidentified"), format), "not identified")
})

test_that("a size over 1% below the count is flagged, and a peak is sought four lengths ahead", {
  y <- skewed_wave()
  measures <- function(...) {
    model <- diffusion_model("logistic", fixed = c(...))
    glance(quietly(fit_diffusion(y, model)))
  }
  expect_equal(measures(m = 0.989 * y[60])$flags, "short")
  expect_equal(measures(m = 0.991 * y[60])$flags, "")
  expect_equal(measures(m = 2 * y[60])$share_reached, 0.5)
  expect_equal(measures(lambda = 294.4, eta = 50)$peak_time, 295)
  expect_equal(measures(lambda = 295.4, eta = 50)$peak_time, NA_real_)
  expect_equal(measures(lambda = 1.5, eta = 0.2)$peak_time, 2)
})

test_that("tidy() passes on the level, the method and a covariance", {
  fit <- fit_diffusion(skewed_wave(), "logistic")
  table <- tidy(fit, TRUE, 0.8, method = "profile")
  expect_same(cbind(table$conf.low, table$conf.high), confint(fit, level = 0.8, method = "profile"))
  expect_equal(tidy(fit, vcov = 4 * vcov(fit))$std.error, 2 * tidy(fit)$std.error)
  expect_equal(tidy(fit, exponentiate = TRUE)$estimate[3], exp(coef(fit)[[3]]))
  expect_named(tidy(fit), c("term", "estimate", "std.error", "statistic", "p.value"))
  expect_refusal(tidy(fit, natural = TRUE, vcov = vcov(fit)), "natural")
  expect_warning(tidy(fit, method = "profile"), "method")
})
