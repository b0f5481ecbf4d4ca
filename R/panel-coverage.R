# Which regions report when. A sum over regions means the same on every date only if they all
# report together.

# Regions that begin to report move a sum if they open with this many `cases` in a week or period,
# and with this `share` of it. Several count together if their `typical` first count is this high.
joining <- list(cases = 50, share = 0.05, typical = 2)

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

# The regions of a sorted panel that began to report after the others, within the last so many weeks
# or longer periods (`blocks`), so that their sum rises although the epidemic does not. Regions that
# appear with their first few cases are part of a real rise.
joined_regions <- function(panel, blocks = Inf) {
  period <- panel_index(panel)$period
  last <- max(panel$date)
  panel <- take_rows(panel[panel_columns], !is.na(panel$cases))
  age <- periods_between(panel$date, last, period) %/% cycle_length(period)
  first <- which(!duplicated(panel$region))
  late <- first[age[first] < min(max(age, 0) - 1, blocks)]
  opens <- age == age[late][match(panel$region, panel$region[late])]
  opening <- c(rowsum(panel$cases[which(opens)], panel$region[which(opens)], reorder = FALSE))
  share <- opening / rowsum(panel$cases, age)[as.character(age[late]), 1L]
  moves <- function(cases, share) (cases >= joining$cases & share >= joining$share) %in% TRUE
  together <- moves(sum(opening), sum(share, na.rm = TRUE)) &&
    stats::median(panel$cases[late]) >= joining$typical
  panel$region[late[together | moves(opening, share)]]
}
