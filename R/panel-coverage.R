# Which regions report when. A sum over regions means the same on every date only if they all
# report together.

# A region's first report is no longer its first few cases if it has this many.
least_opening <- 10

# Regions that begin to report matter if they have this share of some week's or period's cases.
least_joined_share <- 0.02

# The rows of a sorted panel on which its regions report together: up to a common last date and, if
# `balanced`, from a common first one. Each date is the one that keeps most cases, and regions that
# do not reach it are left out. Otherwise a region counts as zero before its first report.
reporting_together <- function(panel, balanced = FALSE) {
  rows <- which(!is.na(panel$cases))
  day <- as.double(panel$date)
  for (direction in c(1, if (balanced) -1)) {
    time <- direction * day[rows]
    reach <- stats::ave(time, panel$region[rows], FUN = max)
    limit <- fullest_limit(time, reach, panel$cases[rows])
    rows <- rows[time <= limit & reach >= limit]
  }
  span <- range(panel$date[rows])
  left_out <- setdiff(panel$region, panel$region[rows])
  reported <- range(panel$date[!is.na(panel$cases)])
  if (length(left_out) > 0L) {
    problem <- if (balanced) paste("do not cover", span[1L], "to") else "end before"
    inform_epi("Left out {some_of(left_out)}, whose reports {problem} {format(span[2L])}.")
  }
  cut <- paste(c("before", "after"), span)[c(balanced, TRUE) & span != reported]
  if (length(cut) > 0L) inform_epi("Left out the dates {cut}, which many regions lack.")
  within <- panel$date <= span[2L] & (!balanced | panel$date >= span[1L])
  restore_panel(take_rows(panel, within & !panel$region %in% left_out), panel)
}

# The limit that keeps most `cases`, where a row is kept if the limit lies from its `time` to its
# region's `reach`. Of equally good limits it is the latest.
fullest_limit <- function(time, reach, cases) {
  limits <- sort(unique(reach), decreasing = TRUE)
  cases_by <- function(x, open) {
    c(0, cumsum(cases[order(x)]))[findInterval(limits, sort(x), left.open = open) + 1L]
  }
  limits[which.max(cases_by(time, FALSE) - cases_by(reach, TRUE))]
}

# The regions of a sorted panel that began to report after the others and after the date `since`, so
# that their sum rises although the epidemic does not. Some sources list a region from its first
# case on, which is a real rise. In those, most late regions open with one or two cases, and hardly
# any with none.
joined_regions <- function(panel, since = min(panel$date)) {
  index <- panel_index(panel)
  known <- which(!is.na(panel$cum_cases))
  first <- known[!duplicated(panel$region[known])]
  block <- periods_between(panel$date, max(panel$date), index$period) %/% cycle_length(index$period)
  late <- first[block[first] < max(block[first], 0) - 1 & panel$date[first] > since]
  opening <- data.table::fcoalesce(panel$cases[late], panel$cum_cases[late]) / case_unit(panel)
  first_cases <- isTRUE(mean(opening %in% 1:2) > 0.5 && mean(opening == 0) < 0.1)
  joined <- panel$region[late[opening >= least_opening | !first_cases]]
  sums <- rowsum(pmax(panel$cases, 0) * cbind(panel$region %in% joined, 1), block, na.rm = TRUE)
  joined[any(sums[, 1L] > least_joined_share * sums[, 2L])]
}
