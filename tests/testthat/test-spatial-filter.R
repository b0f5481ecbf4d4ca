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

test_that("eigenvalues serve up to 200 regions, or a band of over a quarter of them", {
  prefers <- function(n, band) prefers_eigenvalues(list(n = n, to = c(1, 2), from = c(1 + band, 1)))
  expect_equal(c(prefers(200, 1), prefers(201, 1)), c(TRUE, FALSE))
  expect_equal(c(prefers(400, 101), prefers(400, 100)), c(TRUE, FALSE))
})

test_that("without eigenvalues or cycles, the range is set by the largest row sum", {
  pairs <- data.frame(from = 1:2, to = 2:3, weight = c(4, 2))
  chain <- quietly(spatial_weights(pairs, standardise = FALSE))
  filter <- align_weights(chain, c("1", "2", "3"), NULL)
  for (eigenvalues in c(TRUE, FALSE)) {
    expect_equal(filter_determinant(filter, eigenvalues)$range, c(-0.25, 0.25))
  }
  expect_refusal(quietly(align_weights(chain, c("1", "3"), NULL)), "has a neighbour")
})

test_that("a path is numbered from one end, islands first, and dense weights are left alone", {
  path <- list(n = 6, to = c(3, 1, 5, 2), from = c(1, 5, 2, 6))
  expect_equal(band_order(path), c(4, 3, 1, 5, 2, 6))
  expect_equal(band_order(list(n = 3, to = c(2, 1, 3), from = c(1, 3, 1))), 1:3)
})

test_that("C refuses links that are unsorted or out of range, and a singular filter", {
  filter <- list(n = 2L, to = 2:1, from = 1:2, weight = c(1, 1))
  faults <- list(
    list(n = 0L), list(to = 1:2, from = 2:1), list(to = c(2L, 2L), from = c(1L, 1L)),
    list(to = 1:2), list(to = c(0L, 1L)), list(from = c(0L, 2L)), list(from = c(1L, 3L))
  )
  for (fault in faults) expect_refusal(apply_weights(modifyList(filter, fault), c(1, 2)), "damaged")
  expect_refusal(filter_inverse(filter, 1), "singular at a = 1")
  expect_equal(filter_inverse(filter, 2), solve(rbind(c(1, -2), c(-2, 1))))
})
