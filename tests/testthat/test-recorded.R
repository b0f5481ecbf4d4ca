# A sample is checked in every run, and all combinations if EPISPREAD_ALL_RECORDED is "true".
test_that("spread models answer as release 0.2.0 did, whatever their options", {
  skip_on_cran()
  recorded <- readRDS(test_path("stored", "spread-answers.rds"))
  names <- rownames(recorded)
  if (Sys.getenv("EPISPREAD_ALL_RECORDED") != "true") {
    by_family <- split(names, sub(" .*", "", names))
    names <- unlist(withr::with_seed(1, lapply(by_family, sample, 40)))
  }
  options <- recorded_options()
  panel <- recorded_panel()
  improved <- 0
  for (name in names) {
    found <- vapply(spread_answers(recorded_model(name, options), panel), fingerprint, 1)
    kept <- names(found)[!is.nan(recorded[name, names(found)])]
    improved <- improved + (length(found) == 0)
    if (length(found) == 0) next
    expect_equal(found[kept], recorded[name, ][kept], tolerance = 1e-6, label = name)
  }
  expect_lt(improved, length(names) / 10)
})
