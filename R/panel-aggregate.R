#' Sum regions into larger ones
#'
#' Sums the counts and populations of regions, to give a national series or a panel of larger areas.
#'
#' A region counts as zero before its first report. If it joins late with a cumulative total, that
#' total is counted as new on the date when it joins. Any later missing report makes the sum `NA`,
#' with a warning, so run [clean_panel()] first. A covariate is kept only if it has the same value
#' in all regions of a group on every date.
#'
#' @section What the sums do not keep:
#' A panel that was read with `as_of` holds the earlier published versions of its counts. Only the
#' latest version is summed and the others are dropped, with a message. Forecasts and reproduction
#' numbers from the sums are therefore not corrected for reporting delay, and warn that their last
#' counts may be too low. To have that correction, use the original panel: [forecast_incidence()]
#' and [nowcast_incidence()] can sum over regions with their argument `by`.
#'
#' The sums also have no [panel_spec()] and no [repairs()], and so no flags on possible backlogs or
#' incomplete last dates. There is a message if they include dates that were flagged as incomplete.
#'
#' @param panel A panel (data frame).
#' @param by String: a column that assigns regions to groups, such as `"nuts1"`. With `NULL` all
#'   regions are summed into one, called `"Total"`.
#' @return A panel whose regions are the groups, with the summed counts, their cumulative totals,
#'   any `population`, and the covariates that were kept.
#' @examples
#' head(aggregate_regions(simulate_panel(seed = 1)))
#' @export
aggregate_regions <- function(panel, by = NULL) {
  if (!is.null(by)) check_string(by)
  signal_versions_lost(panel)
  panel <- as_panel(panel, needs = by)
  needs_counts(panel, "A sum over regions", "Their sum is not the value for the whole area.")
  signal_incomplete_summed(panel)
  joined <- joined_regions(panel)
  if (length(joined) > 0L) {
    inform_epi(c(
      "The sums rise when {some_of(joined)} {cli::qty(length(joined))}begin{?s/} to report.",
      i = "To keep only what all regions report, use {.fn clean_panel} with
           {advise(balanced = TRUE)} first."
    ))
  }
  index <- panel_index(panel)
  group <- region_groups(panel, by, index)
  groups <- sort(unique(group), method = "radix")
  member <- rep(match(group, groups), index$size)
  day <- unclass(panel$date) - min(unclass(panel$date))
  key <- member * (max(day) + 1) + day
  keys <- sort(unique(key))
  cell <- match(key, keys)
  first <- match(keys, key)
  cells <- list(of_row = cell, member = member[first], starts = !duplicated(member[first]))
  total <- new_frame(list(region = groups[cells$member], date = panel$date[first]))
  counts <- intersect(count_columns, names(panel))
  sums <- lapply(counts, sum_count, panel = panel, index = index, cells = cells)
  total[counts] <- lapply(sums, `[[`, "new")
  total[paste0("cum_", counts)] <- lapply(sums, `[[`, "total")
  incomplete <- which(Reduce(`|`, lapply(sums, `[[`, "incomplete")))
  if (length(incomplete) > 0L) {
    warn_epi(c(
      "A missing report leaves sums as NA: {name_rows(total, incomplete)}.",
      i = "Fill gaps with {.fn clean_panel}, or leave out the regions that stop reporting."
    ))
  }
  if ("population" %in% names(panel)) {
    total$population <- rowsum(panel$population[index$first], member[index$first])[cells$member]
  }
  others <- panel[setdiff(names(panel), c(names(total), by, "name"))]
  shared <- vapply(others, function(x) identical(x, x[first[cell]]), logical(1L))
  if (!all(shared)) {
    inform_epi(c(i = "Left out the columns that differ between the regions of a group:
                      {some_of(names(others)[!shared])}."))
  }
  total[names(others)[shared]] <- take_rows(others[shared], first)
  with_unit(with_record(new_panel(total)), panel_unit(panel))
}

# The group of each region, from the column `by`; "Total" if that is `NULL`.
region_groups <- function(panel, by, index, call = caller_env()) {
  if (is.null(by)) {
    return(rep("Total", length(index$regions)))
  }
  group <- code_text(panel[[by]])
  faulty <- which(is.na(group) | group != rep(group[index$first], index$size))
  if (length(faulty) > 0L) {
    abort_epi(c(
      "Column {.field {by}} is missing or changes within a region: {name_rows(panel, faulty)}.",
      i = "{.arg by} must name a column that puts each region in one group."
    ), call = call)
  }
  group[index$first]
}

# Sum one count over the regions in each cell of group and date. `cells` holds the cell `of_row`,
# and for each cell its group (`member`) and whether it `starts` that group. Returns the sums `new`
# and `total`, and which are `incomplete` for lack of a report.
sum_count <- function(variable, panel, index, cells) {
  new <- panel[[variable]]
  total <- panel[[paste0("cum_", variable)]]
  known <- which(!is.na(new) | !is.na(total))
  opening <- known[!duplicated(findInterval(known, index$first))]
  n <- length(cells$member)
  reporting <- stats::ave(tabulate(cells$of_row[opening], n), cells$member, FUN = cumsum)
  # A region that joins late brings its opening total as new cases.
  under_way <- c(0, reporting[-n]) > 0 & !cells$starts
  late <- opening[is.na(new[opening]) & under_way[cells$of_row[opening]]]
  new[late] <- total[late]
  add <- function(x) {
    sums <- unname(rowsum(x, cells$of_row, na.rm = TRUE)[, 1L])
    sums[reporting == 0 | tabulate(cells$of_row[!is.na(x)], n) < reporting] <- NA_real_
    sums
  }
  sums <- list(new = add(new), total = add(total))
  c(sums, list(incomplete = is.na(sums$new) & under_way))
}
