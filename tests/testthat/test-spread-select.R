test_that("the thesis's choices come back, but for one tie", {
  panel <- thesis_panel()
  published <- reference_table("spread-selection.csv")
  keeps <- function(criterion) {
    kept <- function(panel, between) {
      fits <- select_spread(panel, spread_model(between = between, lag = 5), criterion)
      vapply(fits, function(fit) "weekend" %in% names(coef(fit)), logical(1))
    }
    national <- c(National = kept(quietly(aggregate_regions(panel)), NULL)[[1]])
    ours <- c(`1` = c(national, kept(panel, NULL)), `3` = kept(panel, ~1))
    unname(ours[paste0(published$model, ".", published$region)])
  }
  expect_equal(keeps("AIC"), published$weekend_kept_by_aic)
  tie <- published$model == 3 & published$region == "PUG"
  expect_equal(keeps("BIC")[!tie], published$weekend_kept_by_bic[!tie])
  puglia <- ic_table(select_spread(panel, spread_model(between = ~1, lag = 5), "BIC")$PUG)
  expect_lt(max(puglia$delta_BIC), 0.005)
})

test_that("every candidate has the criteria of its lm on the common rows", {
  panel <- covariate_panel()
  panel$rain[70] <- NA
  for (pooling in c("none", "fixed", "pooled")) {
    model <- spread_model(~mobility, ~1, ~ weekday + area + rain, pooling = pooling)
    fit <- quietly(select_spread(panel, model, "BIC", lags = c(2, 4)))
    if (pooling == "none") fit <- fit$R2
    table <- ic_table(fit)
    expect_equal(nrow(table), 32)
    for (lag in c(2, 4)) {
      data <- loop_design(panel, lag, "mobility")
      data <- data[data$date > "2020-03-04" & !is.na(data$rain), ]
      if (pooling == "none") data <- data[data$region == "R2", ]
      terms <- paste(if (pooling == "fixed") "region +", sub(":", "_", table$model))
      fits <- lapply(terms[table$lag == lag], function(x) lm(paste("y ~", x), data))
      expect_equal(table$AIC[table$lag == lag], vapply(fits, AIC, 1))
      expect_equal(table$BIC[table$lag == lag], vapply(fits, BIC, 1))
    }
    expect_equal(BIC(fit), table$BIC[1])
    expect_equal(fit$lag, table$lag[1])
  }
})

test_that("branch and bound finds the best of all subsets, and stepwise follows step()", {
  withr::local_seed(3)
  for (trial in 1:10) {
    panel <- simulate_panel(1, 40, seed = trial)
    noise <- matrix(rnorm(40 * 8), 40) + rnorm(40) + panel$cases * runif(8, 0, 0.01)
    panel[paste0("x", 1:8)] <- as.data.frame(noise)
    controls <- reformulate(c(paste0("x", 1:8), "x1:x2"))
    best <- select_spread(panel, spread_model(controls = controls))$R1
    table <- ic_table(best)
    expect_equal(nrow(table), 2^8 + 2^6)
    expect_equal(AIC(best), min(table$AIC))
    data <- loop_design(panel)[-(1:3), ]
    stepped <- step(lm(update(controls, y ~ within + .), data), list(
      lower = ~within, upper = update(controls, ~ within + .)
    ), trace = 0)
    ours <- select_spread(panel, spread_model(controls = controls), method = "stepwise")$R1
    expect_setequal(names(coef(ours)), names(coef(stepped)))
    expect_equal(ic_table(ours)$AIC[1], AIC(stepped))
  }
})

test_that("the true lag is found, and an aliased term is not kept", {
  panel <- simulate_panel(lag = 5, seed = 1)
  fits <- select_spread(panel, spread_model(controls = ~population), lags = 1:8)
  expect_equal(glance(fits)$lag, rep(5, 6))
  expect_equal(colnames(coef(fits)), c("(Intercept)", "within"))
  expect_equal(nrow(ic_table(fits)), 6 * 8 * 2)
})

test_that("a selection that cannot be made or listed is refused with its limit", {
  panel <- covariate_panel(3, 50)
  panel[paste0("x", 1:32)] <- withr::with_seed(1, lapply(1:32, function(i) rnorm(150)))
  select <- function(terms, ...) {
    select_spread(panel, spread_model(controls = reformulate(paste0("x", 1:terms))), ...)
  }
  expect_refusal(select(26), "exhaustive search takes up to 25 optional terms, not 26")
  expect_refusal(select(32, method = "stepwise"), "up to 31 optional terms, not 32")
  expect_refusal(ic_table(select(20, lags = 2:3)), "6,291,456 candidates")
  expect_refusal(select_spread(panel, spread_model(family = "negbin")), "least-squares models")
  expect_refusal(select_spread(panel, spread_model(NULL, controls = ~ 0 + x1)), "an intercept")
})
