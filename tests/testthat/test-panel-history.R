# Full snapshots of simulated counts, each of which has only half of its last date's cases.
snapshots <- function(data = simulated_counts(days = 6)) {
  do.call(rbind, lapply(unique(data$date)[3:6], function(last) {
    known <- data[data$date <= last, ]
    known$cases[known$date == last] <- known$cases[known$date == last] %/% 2
    cbind(known, as_of = last + 1)
  }))
}

# The counts that a panel's versions give for each snapshot's rows.
as_they_stood <- function(panel, times) {
  versions <- check_versions(panel_spec(panel)$versions, "cases", unique(panel$region))
  unlist(lapply(unique(times), function(time) sort_rows(versions_on(versions, time))$cases))
}

test_that("the panel is the latest version, and every earlier one can be had back", {
  data <- snapshots()
  panel <- read_quietly(data)
  expect_equal(panel$cases, data$cases[data$as_of == max(data$as_of)])
  expect_equal(as_they_stood(panel, data$as_of), data$cases)
  changes <- panel_spec(clean_panel(panel[1:9, ]))$versions
  expect_equal(nrow(changes), 3 * (3 + 3 * 2))
  expect_equal(read_quietly(changes), panel)
  expect_equal(quietly(epi_panel(data[rev(seq_len(nrow(data))), ], as_of = "as_of")), panel)
})

test_that("sums over regions or dates say that they drop the versions", {
  panel <- clean_panel(read_quietly(snapshots()))
  weeks <- function(x) aggregate_dates(x, partial = "keep")
  for (sum_up in list(aggregate_regions, weeks)) {
    expect_signal(sums <- sum_up(panel), "do not keep the earlier ones")
    expect_null(attr(sums, "versions"))
  }
})

test_that("versions of strata are summed, whichever rows each lists", {
  young <- snapshots()
  old <- panel_spec(read_quietly(snapshots(simulated_counts(days = 6, seed = 2))))$versions
  ages <- rbind(cbind(young, age = "young"), cbind(old, age = "old"))
  panel <- read_quietly(ages, sum_over = "age")
  sums <- young$cases + snapshots(simulated_counts(days = 6, seed = 2))$cases
  expect_equal(as_they_stood(panel, young$as_of), sums)
})

test_that("versions of running totals become those of new counts", {
  data <- snapshots()
  totals <- transform(data, cases = ave(cases, region, as_of, FUN = cumsum))
  panel <- read_quietly(totals, cumulative = TRUE)
  first <- data$date == min(data$date)
  expect_equal(as_they_stood(panel, data$as_of), replace(data$cases, first, NA))
  expect_refusal(read_panel(totals, cumulative = "year"), "restart")
})

test_that("a line list with two dates counts the cases known by each", {
  people <- data.frame(date = march(c(1, 1, 1, 3)), told = march(c(2, 4, NA, 5)))
  panel <- read_quietly(people, cases = NULL, as_of = "told")
  expect_equal(panel$cases, c(3, 0, 1))
  expected <- list(march(c(1, 1, 1, 3)), march(c(2, 4, 5, 5)), c(1, 2, 3, 1))
  expect_same(panel_spec(panel)$versions[c("date", "as_of", "cases")], expected)
})

test_that("versions that add cases are summed, and the later date is that of the report", {
  added <- data.frame(date = rep(march(1:9), each = 3), cases = c(20, 10, 2))
  added$published <- added$date + 0:2
  expect_equal(read_quietly(added)$cases, rep(32, 9))
  expect_equal(read_quietly(added, repeats = "last")$cases, rep(2, 9))
  swapped <- stats::setNames(added, c("onset", "cases", "date"))
  expect_same(following_advice(swapped)[c("date", "cases")], list(march(1:9), rep(32, 9)))
  expect_warning(read_quietly(swapped, as_of = "onset"), "swapped")
})

test_that("a region that later versions rename is not counted twice in silence", {
  data <- snapshots(simulated_counts(c("East", "West"), days = 6))
  data$region[data$region == "West" & data$as_of > min(data$as_of) + 1] <- "Western"
  expect_equal(following_advice(data)$cases, data$cases[data$as_of == max(data$as_of)])
})
