test_that("regions that only infect themselves are said to", {
  html <- without_image(report_sources, study_of(growing_panel(c(1.3, 0.8, 1, 0.9))))$html
  expect_gt(as.numeric(sub(".*about ([0-9]+)% of the cases.*", "\\1", html[1])), 90)
})

test_that("neighbours are said to move together only if they do", {
  finding <- function(shared) {
    pairs <- with_seed(1, matrix(stats::rnorm(60 * 4, sd = shared), 60))[, rep(1:4, each = 5)]
    counts <- with_seed(2, stats::rnbinom(1200, 50, mu = 500 * exp(pairs)))
    panel <- counts_panel(matrix(counts, 60), period = 7)
    panel$x <- rep(1:20 + 100 * rep(1:4, each = 5), each = 60)
    panel$y <- 0
    report_spatial(study_of(panel))[1]
  }
  expect_says(finding(0.3), "rise and fall together")
  expect_says(finding(0), "no clear sign")
})

test_that("the linked regions are the largest that reported throughout the last 104 periods", {
  counts <- matrix(c(1, 5, 3, 0, 9), 110, 5, byrow = TRUE)
  study <- study_of(counts_panel(counts, period = 7))
  study$panel$cases[4 * 110 + 10:110] <- NA
  expect_equal(c(table(linked_panel(study, 2)$region)), c(R02 = 104, R03 = 104))
  linked <- linked_panel(study, 9)
  expect_equal(unique(linked$region), c("R01", "R02", "R03"))
  expect_says(among_regions(linked, study), "uses 3 of the 5 regions")
  expect_null(among_regions(study$panel, study))
  expect_refusal(linked_panel(study, 1), "Fewer than two")
  expect_equal(nrow(linked_panel(study_of(counts_panel(matrix(5, 190, 2))), 2)), 2 * 182)
})

test_that("the sources of simulated cases read as recorded, and are drawn for the total", {
  study <- simulated_study("week")
  section <- without_image(report_sources, study)
  expect_equal(drawn_layers(section$plot)$point$y, study$total$cases[-1])
  expect_page(c(section$html, without_image(report_sources, simulated_study("day"))$html))
})

test_that("neighbours are those that border, where borders are known", {
  links <- function(regions, ...) {
    near <- report_weights(data.frame(region = regions), list(...))
    c(near$who, sort(with(tidy(near$weights), paste(from, to)[from < to])))
  }
  bordering <- "the regions that it borders"
  expect_equal(links(c("LOM", "PIE", "VEN")), c(bordering, "LOM PIE", "LOM VEN"))
  expect_refusal(links(c("A", "B")), "no borders or coordinates")
  expect_refusal(links(c("A", "B"), shapes = data.frame(name = "A")), "region")
  skip_if_not_installed("sf")
  cells <- sf::st_make_grid(sf::st_bbox(c(xmin = 0, ymin = 0, xmax = 3, ymax = 1)), n = c(3, 1))
  shapes <- sf::st_sf(region = c("B", "A", "C"), geometry = cells)
  expect_equal(links(c("A", "B", "C"), shapes = shapes), c(bordering, "A B", "A C"))
})

test_that("the spatial section gives ten times rho, of weeks that end on the last date", {
  weeks <- function(n, regions = 10) {
    panel <- counts_panel(with_seed(1, matrix(stats::rpois(n * regions, 100), n)), period = 7)
    cbind(panel, x = rep(seq_len(regions)^2, each = n), y = 0)
  }
  for (n in 20:21) {
    panel <- weeks(n)
    weights <- spatial_weights(unique(panel[c("region", "x", "y")]), coords = c("x", "y"))
    fit <- quietly(fit_spatial(
      log1p(cases) ~ lag(log1p(cases)), panel, weights,
      effects = "fixed", lag = TRUE, error = FALSE, date_effects = TRUE
    ))
    limits <- 10 * confint(fit, "rho", vcov = if (n == 20) "classical" else "driscoll-kraay")
    html <- report_spatial(study_of(panel))
    figures <- sprintf("%.1f%%", c(-10 * coef(fit)[["rho"]], limits))
    expect_says(html, "has ", figures[1], " fewer (95% interval ", figures[2], " to ", figures[3])
  }
  days <- panel[rep(seq_len(nrow(panel)), each = 7), c("region", "date", "cases", "x", "y")]
  days$date <- days$date + 2:8
  days$cases <- days$cases / 7
  expect_equal(report_spatial(quietly(study_of(days))), html)
  expect_refusal(report_spatial(study_of(weeks(5, 9))), "at least ten regions")
})
