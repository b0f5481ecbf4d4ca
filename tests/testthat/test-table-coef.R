skip_if_not_installed("broom")

# summary() gives wt: -5.3445 (0.5591), t = -9.559; and with qsec, 0.9292 (0.2650), p = 0.0015.
small <- lm(mpg ~ wt, mtcars)
large <- lm(mpg ~ wt + qsec, mtcars)

test_that("fits stand side by side, blank where a term is absent", {
  cells <- as.data.frame(coef_table(small, Large = large))
  expect_named(cells, c("Term", "small", "Large"))
  expect_equal(
    cells$Term, c("(Intercept)", "", "wt", "", "qsec", "", "N", "R\u00b2", "AIC", "BIC")
  )
  expect_equal(cells$small[3:6], c("-5.344***", "(0.559)", "", ""))
  expect_equal(cells$small[7:10], c("32", "0.753", "166.0", "170.4"))
  expect_equal(cells$Large[5:6], c("0.929***", "(0.265)"))
  expect_named(as.data.frame(coef_table(list(small, b = large))), c("Term", "Model 1", "b"))
})

test_that("the statistic, stars, terms and measures can be chosen", {
  column <- function(...) as.data.frame(coef_table(large, ...))$large
  qsec <- function(...) column(terms = "qsec", measures = character(), ...)
  expect_equal(qsec(statistic = "statistic"), c("0.929***", "(3.51)"))
  expect_equal(qsec(statistic = "p.value", stars = c(0.001, 0.05)), c("0.929*", "(0.001)"))
  expect_equal(qsec(statistic = "none", stars = NULL, digits = 2), "0.93")
  cells <- as.data.frame(coef_table(large, terms = c(Time = "qsec", "wt"), measures = "sigma"))
  expect_equal(cells$Term, c("Time", "", "wt", "", "sigma"))
  expect_equal(cells$large[5L], "2.596")
})

test_that("small and aliased coefficients are not shown as zero", {
  cells <- as.data.frame(coef_table(fit = lm(mpg ~ I(wt * 1e6) + wt, mtcars)))
  expect_equal(cells$fit[3:6], c("-5.34e-06***", "(5.59e-07)", "NA", ""))
})

test_that("fits by region take a row each, and failures are noted", {
  fits <- awkward_fits()
  cells <- as.data.frame(coef_table(fits, stars = NULL))
  expect_equal(cells$Region, c(rbind(awkward_names, "")))
  expect_equal(as.numeric(cells$wt[c(1, 3, 5, 7)]), round(unname(coef(fits)[, "wt"]), 3))
  expect_output(print(coef_table(fits)), "Nowhere")

  both <- coef_table(a = fits[1:2], b = awkward_fits(mpg ~ qsec)[2:3], statistic = "none")
  expect_equal(as.data.frame(both)$Region, awkward_names[c(1, 2, 2, 3)])
  expect_equal(as.data.frame(both)$Model, c("a", "a", "b", "b"))
  expect_equal(nzchar(as.data.frame(both)$qsec), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("bad input is refused by name", {
  expect_refusal(coef_table(), "at least one")
  expect_refusal(coef_table(small, awkward_fits()), "cannot share")
  expect_refusal(coef_table(awkward_fits()[0]), "no region")
  expect_refusal(coef_table(`{odd}` = structure(list(), class = "odd")), "[{]odd[}]")
  expect_refusal(coef_table(small, terms = "hp"), "hp")
  expect_refusal(coef_table(small, terms = character()), "no term")
  expect_refusal(coef_table(small, measures = "rmse"), "rmse")
  for (value in list(NA, NA_character_, Inf, -1, 1e300, "x", list(), mean, mtcars)) {
    expect_refusal(coef_table(value))
    for (argument in c("statistic", "terms", "measures", "stars", "digits")) {
      expect_refusal(do.call(coef_table, c(list(small), stats::setNames(list(value), argument))))
    }
  }
})

test_that("intervals have their level, and an lm takes robust errors", {
  table <- function(...) coef_table(small, terms = "wt", measures = character(), ...)
  limits <- function(level) sprintf("(%s)", toString(sprintf("%.3f", confint(small, "wt", level))))
  expect_equal(table(statistic = "conf.int")$cells[[2, 2]], limits(0.95))
  narrow <- table(statistic = "conf.int", level = 0.5, stars = 0.2)
  expect_equal(narrow$cells[[2, 2]], limits(0.5))
  expect_equal(
    narrow$note, "50% confidence intervals in parentheses. * p < 0.2. Classical standard errors."
  )
  expect_equal(table(statistic = "none", stars = NULL)$note, "")
  expect_equal(table(statistic = "none", stars = 0.1)$note, "* p < 0.1. Classical standard errors.")
  expect_match(table(stars = NULL)$note, "parentheses. Classical")
  x <- model.matrix(small)
  effects <- solve(crossprod(x), t(x * rstandard(small, type = "predictive")))
  expect_equal(table(vcov = "HC3")$cells[[2, 2]], sprintf("(%.3f)", sqrt(sum(effects[2, ]^2))))
  expect_equal(table(digits = 1)$cells[[1, 2]], "-5.3***")
  expect_equal(table(digits = 10)$cells[[2, 2]], "(0.5591010451)")
  for (bad in c(0, 1.5, 11)) expect_refusal(table(digits = bad), "digits")
  expect_false(table()$math)
  expect_refusal(coef_table(t.test(1:5)), "one estimate per term")
  expect_refusal(coef_table(mtcars), "a fitted model")
})
