test_that("the parts add up to the fitted cases, and the sources to the parts", {
  panel <- covariate_panel(3)
  pairs <- data.frame(from = c("R2", "R1", "R3"), to = c("R1", "R2", "R2"), near = 1:3)
  for (family in c("gaussian", "negbin")) {
    fits <- fit_spread(panel, spread_model(~mobility, ~near, pairs = pairs, family = family))
    parts <- spread_sources(fits)
    expect_equal(parts$baseline + parts$own + parts$imported, augment(fits)$.fitted)
    totals <- spread_sources(fits, "region")
    flows <- spread_sources(fits, "source")
    expect_same(rowsum(flows$cases, flows$region), totals$own + totals$imported)
  }
})

test_that("equal weights have the eigenvalue within + (n - 1) between", {
  fit <- fit_spread(
    overdispersed(1), spread_model(~1, ~1, NULL, susceptible = 1, pooling = "pooled")
  )
  b <- coef(fit)
  expect_equal(spread_sources(fit, "total")$eigenvalue, max(abs(b[[2]] + c(2, -1) * b[[3]])))
  expect_equal(spread_sources(fit)$own, b[[2]] * fit$model$within)
})

test_that("flows and the eigenvalue are those of the matrix of transmission", {
  panel <- run_panel()
  fit <- fit_spread(panel, plain_model(
    between = ~ decay(km), pairs = run_pairs_table, controls = ~rain, family = "negbin",
    susceptible = 0.8
  ))
  b <- coef(fit)
  raw <- run_pairs_table$km^-b[["decay"]]
  rates <- diag(b[["within"]], 4)
  dimnames(rates) <- rep(list(paste0("R", 1:4)), 2)
  rates[as.matrix(run_pairs_table[c("to", "from")])] <-
    b[["between"]] * raw / ave(raw, run_pairs_table$from, FUN = sum)
  factor <- 0.8 * exp(b[["rain"]] * by_date(panel, "rain")[-1, ])
  cases <- rates * crossprod(factor, head(by_date(panel, "cases"), -1))
  flows <- spread_sources(fit, "source")
  expect_equal(nrow(flows), 10)
  expect_equal(flows$cases, cases[cbind(flows$region, flows$source)])
  total <- spread_sources(fit, "total")
  expect_equal(total$eigenvalue, max(Mod(eigen(rates * colMeans(factor))$values)))
  expect_equal(total$observed, sum(by_date(panel, "cases")[-1, ]))
})

test_that("one region's fit answers for that region, in cases whatever its scale", {
  fits <- fit_spread(run_panel(), order_model(pooling = "none", scale = "rate"))
  flows <- spread_sources(fits$R2, "source")
  expect_equal(paste(flows$region, flows$source), c("R2 R1", "R2 R2", "R2 R4"))
  parts <- spread_sources(fits$R2)
  expect_equal(parts$observed, by_date(run_panel(), "cases")[-(1:2), 2])
  expect_equal(sum(flows$cases), sum(parts$own + parts$imported))
})

test_that("the dominant eigenvalue is found among more regions than the basis has", {
  withr::local_seed(1)
  rates <- matrix(rexp(150^2), 150)
  run <- list(modelled = matrix(TRUE, 150, 2))
  expect_equal(dominant_eigenvalue(rates, run), Mod(eigen(rates)$values[1]) / 2)
})

test_that("the plot stacks the parts, under the observed counts", {
  parts <- spread_sources(fit_spread(run_panel(), order_model(family = "negbin")))
  layers <- drawn_layers(autoplot(parts, regions = "R3"))
  shown <- parts[parts$region == "R3", ]
  bars <- layers$col[order(layers$col$group, layers$col$x), ]
  expect_equal(bars$ymax - bars$ymin, c(shown$imported, shown$own, shown$baseline))
  expect_equal(bars$xmax - bars$xmin, rep(1, nrow(bars)))
  expect_equal(layers$point$y, shown$observed)
})
