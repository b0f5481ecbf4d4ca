test_that("a panel draws its series and the correlations of its regional covariates", {
  panel <- covariate_panel()
  plot <- autoplot(panel, variables = "tests", regions = "R2")
  expect_equal(drawn_layers(plot)$line$y, panel$tests[panel$region == "R2"])
  expect_equal(plot$labels$y, "New tests")
  plot <- autoplot(panel, "correlation")
  r <- cor(c(2e5, 1e5, 4e5, 2e5), (1:4)^2)
  drawn <- drawn_layers(plot)
  expect_equal(drawn$text$label, sprintf("%.2f", c(1, r, r, 1)))
  expect_equal(as.double(c(drawn$tile$x, drawn$tile$y)), c(1, 1, 2, 2, 2, 1, 2, 1))
  expect_equal(plot$scales$get_scales("fill")$limits, c(-1, 1))
  expect_equal(plot$data$correlation, c(cor(unique(panel[c("population", "area")]))))
  expect_refusal(autoplot(simulate_panel(seed = 1), "correlation"), "two regional covariates")
})

test_that("a series can be drawn per head and smoothed", {
  panel <- simulate_panel(2, 20, population = c(1e5, 2e5), seed = 1)
  drawn <- autoplot(panel, scale = "rate", smooth = 7)$data$cases
  expect_equal(drawn[c(6, 7, 27)], c(NA, mean(panel$cases[1:7]), mean(panel$cases[21:27]) / 2))
})

test_that("a label says what is drawn, and several series are multiples of their regional means", {
  panel <- as_panel(transform(regions_table(A = c(1, 3), B = c(NA, 5)), rain = 2, population = 50))
  expect_equal(autoplot(panel)$labels$y, "New cases")
  plot <- autoplot(panel, variables = "rain", scale = "rate", smooth = 2)
  expect_equal(plot$labels$y, "rain per 100,000, mean of 2 days")
  plot <- autoplot(panel, variables = c("cases", "rain"))
  expect_equal(plot$labels$y, "Multiple of the region's mean")
  line <- drawn_layers(plot)$line
  expect_equal(line$y[order(line$group, line$PANEL)], c(0.5, 1.5, NA, 1, 1, 1, 1, 1))
  expect_equal(as.integer(drawn_layers(autoplot(panel))$line$PANEL), c(1, 1, 2, 2))
  expect_signal(autoplot(panel, smooth = 1.5), "a whole number (at least 1)")
  expect_signal(autoplot(panel, variables = character()), "names of columns")
})

test_that("correlations use all regions, at least three, and are printed for up to 12 covariates", {
  data <- data.frame(region = LETTERS[1:25], date = march(1), cases = 1, a = 1:25, b = (1:25)^2)
  panel <- as_panel(data)
  correlation <- function(...) autoplot(panel, "correlation", c("a", "b"), ...)$data$correlation[2]
  expect_equal(correlation(), cor(data$a, data$b))
  expect_equal(correlation(LETTERS[1:3]), cor(1:3, (1:3)^2))
  expect_signal(correlation(LETTERS[1:2]), "three regions")
  values <- matrix(sin(1:39), 3, dimnames = list(NULL, letters[1:13]))
  expect_length(plot_correlations(values)$layers, 1)
  expect_length(plot_correlations(values[, -1])$layers, 2)
})
