test_that("regions on one side only are reported", {
  case <- spatial_case(1)
  regions <- rownames(case$w)
  expect_refusal(align_weights(case$w, c(regions[-1], "{Oz}"), NULL), "unknown .*[{]Oz[}]")
  expect_refusal(align_weights(case$w[-9, -9], regions, NULL), "R009")
  expect_warning(filter <- align_weights(case$w, regions[-1], NULL), "not in `data`: R001")
  expect_setequal(round(row_totals(filter), 12), 0:1)
})

test_that("regions that no pair mentions are islands, unless names could be misspelt", {
  regions <- italy_regions()$region
  expect_warning(filter <- align_weights(italy_borders(), regions, NULL), "islands: SAR, SIC")
  expect_setequal(filter$regions[row_totals(filter) == 0], c("SAR", "SIC"))
  expect_silent(align_weights(spatial_weights(italy_borders(), regions = regions), regions, NULL))
  expect_refusal(align_weights(italy_borders(), sub("LOM", "Lom", regions), NULL), "LOM")
})

test_that("weights without names go by position, with a warning", {
  case <- spatial_case(2)
  expect_warning(fit <- fit_spatial(y ~ x, case$data[54:1, ], unname(case$w)), "by position")
  expect_equal(coef(fit), coef(fit_spatial(y ~ x, case$data, case$w)))
  expect_refusal(fit_spatial(y ~ x, case$data, unname(case$w[-9, -9])), "8 unnamed regions")
})

test_that("determinants, inverses and lags are those of the dense matrix", {
  for (seed in 1:6) {
    w <- spatial_case(seed, n = 7 * seed)$w
    if (seed %% 2 == 0) w <- w + t(w)
    weights <- spatial_weights(w, standardise = seed > 2)
    filter <- align_weights(weights, rownames(w), NULL)
    w <- unname(as.matrix(weights)[filter$regions, filter$regions])
    a <- diag(nrow(w)) - 0.2 * w
    for (eigenvalues in c(TRUE, FALSE)) {
      expect_equal(filter_determinant(filter, eigenvalues)$log_det(0.2), log(det(a)))
    }
    expect_equal(filter_determinant(filter, TRUE)$range, 1 / range(Re(eigen(w)$values)))
    expect_equal(filter_inverse(filter, 0.2), solve(a))
    expect_equal(apply_weights(filter, a), w %*% a)
  }
})

test_that("a shuffled lattice is renumbered into a narrow band", {
  places <- cbind(expand.grid(x = 1:20, y = 1:20), region = with_seed(1, sample(400)))
  weights <- spatial_weights(places, cutoff = 1)
  filter <- align_weights(weights, weights$regions, NULL)
  expect_lte(max(abs(filter$to - filter$from)), 21)
})

test_that("C refuses damaged weights", {
  w <- spatial_case(1)$w
  filter <- align_weights(w, rownames(w), NULL)
  expect_refusal(apply_weights(filter, c(1, 2)), "each region")
  filter$to[1] <- 10L
  expect_refusal(apply_weights(filter, numeric(9)), "damaged")
})
