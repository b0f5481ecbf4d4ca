test_that("real surveillance files give their sums, unaided or by the first advice", {
  check <- function(name, regions, cases, read = read_quietly, ...) {
    panel <- read(Sys.glob(real_file("surveillance", paste0(name, ".*"))), ...)
    expect_equal(c(length(unique(panel$region)), sum(panel$cases, na.rm = TRUE)), c(regions, cases))
    panel
  }
  check("owid-mpox", 107, 70976)
  check("who-daily", 216, 9296202)
  check("ecdc-weekly", 45, 1591863)
  # Both are by date of test, and end on incomplete days.
  expect_warning(check("sciensano-age-sex", 11, 485974, following_advice), "incomplete")
  upper <- list("Area type" = "Upper tier local authority")
  expect_signal(check("phe-cases"), "Upper tier local authority\")`. That keeps 150 regions")
  expect_warning(check("phe-cases", 150, 145708, where = upper), "incomplete")
  expect_equal(sum(check("india-states", 38, 604708)$deaths), 17849)
  weeks <- list(
    check("rki-influenza", 16, 1368191, following_advice), check("infodengue-fortaleza", 1, 271916),
    check("cdc-ilinet", 10, 12648121, following_advice)
  )
  for (i in 1:3) {
    expect_equal(diff(unclass(sort(unique(weeks[[i]]$date)))), rep(7, c(338, 575, 1179)[i] - 1))
  }
  months <- check("who-measles-monthly", 193, 3093274, read = function(file) {
    quietly(read_panel(file, cases = "measles_total"))
  })
  expect_equal(c(nrow(months), panel_index(months)$period), c(22780, month_days))
  ebola <- read_quietly(real_file("surveillance", "ebola-countries.csv.gz"))
  guinea <- subset(ebola, region == "Guinea" & date == max(date))
  expect_equal(c(guinea$cum_cases, guinea$cum_deaths), c(2776, 1786))
  spain <- following_advice(real_file("surveillance", "isciii-regions.csv.gz"))
  expect_gt(tail(reproduction_number(quietly(aggregate_regions(spain)))$estimate, 1), 0.9)
})


test_that("the harder real files give their sums, and any guess is said", {
  expected <- list(
    `portugal-municipalities` = c(308, 98314), `south-africa` = c(9, 4002981),
    `us-measles-yearly` = c(59, 17794813), `sri-lanka-dengue` = c(26, 833559),
    `jhu-measles-counties` = c(338, 4585), `rivm-municipalities` = c(355, 52649),
    `hdx-afghanistan` = c(34, 94377), `hdx-sudan` = c(19, 27810), `yemen-cholera` = c(22, 1063786),
    `rki-rsv` = c(16, 199035)
  )
  file <- function(name) Sys.glob(real_file("surveillance", paste0(name, ".*")))
  for (i in seq_along(expected)) {
    read <- if (i <= 5) read_quietly else following_advice
    expect_equal(regions_and_cases(read(file(names(expected)[i]))), expected[[i]])
  }
  dengue <- subset(following_advice(file("opendengue-americas")), Year >= 2014)
  expect_equal(regions_and_cases(dengue), c(49, 18549582))
})

# A good table, long or wide and new or in totals, with some columns renamed, added and moved.
disturbed_table <- function(truth) {
  data <- if (stats::runif(1) < 0.3) as_totals(truth) else truth
  wide <- stats::runif(1) < 0.4
  if (wide) data <- as_wide(data)
  n <- nrow(data)
  synonyms <- list(
    date = c("Date", "when", "tag", "report_day", "x1"),
    region = c("County", "site", "name", "zone_name", "x2"),
    cases = c("Cases", "value", "reported_new", "flu_cases", "gevallen", "n", "x3")
  )
  for (role in intersect(names(synonyms), names(data))) {
    if (stats::runif(1) < 0.5) names(data)[names(data) == role] <- sample(synonyms[[role]], 1)
  }
  extras <- list(
    ID = seq_len(n), nr = seq_len(n), source = "bulletin", note = sample(letters, n, TRUE),
    updated = "2021-06-01", year = 2021, rain = stats::runif(n), tests = stats::rpois(n, 900),
    hospital_admissions = stats::rpois(n, 4), `ICU beds` = stats::rpois(n, 9),
    case_rate = stats::runif(n), casualties = stats::rpois(n, 2), population = 1e6,
    zz = stats::rpois(n, 30), infected_staff = stats::rpois(n, 3)
  )
  added <- sample(extras, sample(0:3, 1))
  data[names(added)] <- added
  data[sample(n), sample(ncol(data))]
}

test_that("renamed, added and moved columns give the right panel, a warning or a refusal", {
  truth <- simulated_counts(c("Aldwick", "Brenmoor", "Casavella", "Essex"), days = 25)
  seeds <- seq_len(as.numeric(Sys.getenv("EPISPREAD_DISTURBED", "60")))
  right <- vapply(seeds, function(seed) {
    data <- with_seed(seed, disturbed_table(truth))
    said <- function(condition) NULL
    panel <- tryCatch(read_quietly(data), epispread_warning = said, epispread_error = said)
    if (!is.null(panel)) {
      expect_equal(panel[1:2], truth[1:2], ignore_attr = TRUE, label = paste("seed", seed))
      expect_equal(panel$cum_cases, as_totals(truth)$cases, label = paste("seed", seed))
    }
    !is.null(panel)
  }, NA)
  expect_gt(mean(right), 1 / 3)
})
