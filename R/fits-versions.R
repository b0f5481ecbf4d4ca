# Whether a panel's versions still describe its counts, and the nowcast of the regions that they do.

# Versions that a user gives may be a little older than the panel, so a count agrees with them if
# it is within this share of one. A panel's own versions must agree exactly.
revision_tolerance <- 0.05

# The `versions` that a user gave, or else the panel's own; `NULL` if there are none or the user
# said `FALSE`. They are checked, and have at least one of the counts `columns`. Regions that they
# do not describe are taken out, and named in the attribute `undescribed`. The counts may be `final`
# ones, which have moved on from their last version.
panel_versions <- function(panel, versions, columns, call = caller_env(), final = FALSE,
                           index = panel_index(panel)) {
  own <- is.null(versions)
  if (own) versions <- own_versions(panel, columns)
  if (is.null(versions) || isFALSE(versions)) {
    return(NULL)
  }
  present <- intersect(columns, names(versions))
  if (own) versions <- take_rows(versions, versions$region %in% index$regions)
  if (!own || nrow(versions) > 0L) {
    versions <- check_versions(versions, c(present, columns)[1L], index$regions, call)
  }
  published <- as_published(panel)
  exact <- own && !warn_if_newer(published, index, versions, present[1L])
  undescribed <- character()
  for (column in present) {
    found <- compare_versions(published, index, versions, column, exact, final & !own)
    signal_stale_versions(published, column, found)
    undescribed <- union(undescribed, found$regions)
    versions[[column]] <- versions[[column]] * found$factor
  }
  structure(take_rows(versions, !versions$region %in% undescribed), undescribed = undescribed)
}

# Warn if a panel seems to be a later download than its own `versions`, and return whether it does:
# it goes on for up to two weeks or periods, and its counts of their last date were revised.
warn_if_newer <- function(panel, index, versions, column) {
  last <- max(versions$date, min(panel$date))
  beyond <- periods_between(last, max(panel$date), index$period) / cycle_length(index$period)
  total <- function(x) sum(x[[column]][x$date == last], na.rm = TRUE)
  goes_on <- beyond > 0 && beyond <= 2 && last %in% panel$date
  newer <- goes_on && total(panel) != total(versions_on(versions, Inf))
  if (newer) {
    warn_epi(c(
      "The panel's versions end on {last}. Its later counts are taken for a newer download, whose
       last counts are as incomplete as usual.",
      i = "If that is right, give {.code panel_spec(panel)$versions} as {.arg versions} where you
           can. If the counts are final, set {advise(versions = FALSE)}."
    ), class = "epispread_stale_versions")
  }
  newer
}

# Compare the counts of a `column` with the `versions` that a nowcast would learn from, which must
# agree with them if `exact`. Returns the `regions` that those do not describe, the rows that were
# `edited` in the others, and the `factor` by which each version follows such an edit.
compare_versions <- function(panel, index, versions, column, exact, final) {
  finer <- any(periods_apart(versions$date, index$period) < 0.9)
  if (nrow(versions) == 0L || finer) {
    return(list(regions = index$regions, edited = integer(), factor = 1))
  }
  counts <- panel[[column]]
  age <- periods_between(panel$date, min(max(panel$date), max(versions$date)), index$period)
  cells <- compare_cells(panel, index, versions, column, exact)
  differs <- replace(cells$differs, age > sum(unlist(late_span(index$period))), NA)
  region <- rep.int(seq_along(index$size), index$size)
  in_region <- function(x) c(rowsum(as.double(x), region, na.rm = TRUE))
  size <- replace(abs(counts) + case_unit(panel, column), is.na(differs), NA)
  # The older half has settled, and must be mostly the same numbers whenever it was published.
  settled <- exact | age >= max(stats::median(age[!is.na(differs)]), 3, na.rm = TRUE)
  stale <- in_region(differs & settled) >= 3 &
    in_region(size * differs * settled) > in_region(size * settled) / 2
  last <- rev(which(!is.na(counts)))
  last <- last[!duplicated(region[last])]
  if (!final) stale[region[last[which(differs[last])]]] <- TRUE
  # A small region can agree by chance.
  if (sum(in_region(size)[stale]) > 0.75 * sum(size, na.rm = TRUE)) stale[] <- TRUE
  edited <- which(exact & differs & !stale[region])
  list(regions = index$regions[stale], edited = edited, factor = cells$factor)
}

# Whether each count of a `column` `differs` from its versions, or `NA` where they do not list it.
# If `exact`, it must equal its last version, but for a change of its region's unit, and each
# version gets the `factor` by which the count was changed. Otherwise it must be near any version.
compare_cells <- function(panel, index, versions, column, exact) {
  counts <- panel[[column]]
  cell <- match(row_keys(versions, index$regions), row_keys(panel, index$regions))
  used <- !is.na(cell) & !is.na(versions[[column]]) & !(exact & duplicated(cell, fromLast = TRUE))
  row <- cell[used]
  ratio <- counts[row] / versions[[column]][used]
  differs <- rep(NA, nrow(panel))
  if (!exact) {
    differs[row[!is.na(counts[row])]] <- TRUE
    near <- is.nan(ratio) | abs(1 / ratio - 1) <= revision_tolerance
    return(list(differs = replace(differs, row[which(near)], FALSE), factor = 1))
  }
  # Own versions list every count but the zeros and opening totals that were filled in.
  differs[which(counts != 0 & counts != panel[[paste0("cum_", column)]])] <- TRUE
  unit <- stats::ave(ratio, panel$region[row], FUN = function(x) stats::median(x, TRUE))
  differs[row] <- !(is.nan(ratio) | abs(ratio / unit - 1) <= totals_tolerance) %in% TRUE
  factors <- replace(rep(1, nrow(panel)), row, ifelse(is.nan(ratio) | ratio %in% Inf, 1, ratio))
  list(differs = differs, factor = ifelse(is.na(cell), 1, factors[cell]))
}

# Warn of what `compare_versions()` has `found` in a `column` of a panel.
signal_stale_versions <- function(panel, column, found) {
  if (length(found$regions) > 0L) {
    warn_epi(c(
      "The versions do not describe the {column} of {some_of(found$regions)}, which are therefore
       not corrected for late reports.",
      i = "Their counts or dates differ from those in the versions. If the counts are newer or were
           corrected, read them together with the versions, with their own {.field as_of}.",
      i = "If they are final, read them alone, or set {advise(versions = FALSE)} in a forecast, a
           report or {.fn reproduction_number}."
    ), class = "epispread_stale_versions")
  }
  if (length(found$edited) > 0L) {
    warn_epi(
      "The {column} of {name_rows(panel, found$edited)} differ from their last version. They are
       taken as corrections, and their earlier versions are changed in proportion.",
      class = "epispread_stale_versions"
    )
  }
}

# A panel's versions, if they have one of the counts `columns`. It warns if it has lost them.
own_versions <- function(panel, columns) {
  versions <- attr(panel, "versions", exact = TRUE)
  if (is.null(versions) && TRUE %in% panel[["has_versions"]]) {
    warn_epi(c(
      "The panel has lost the earlier versions of its counts, so its last counts are not corrected
       for late reports, and can be mistaken for a decline.",
      i = "For sums, forecast the original panel with {.arg by} or {.arg period}. After a join or a
           text file, give its {.code panel_spec(panel)$versions} as {.arg versions}.",
      i = "If the counts are complete, remove the column {.field has_versions}."
    ), class = "epispread_stale_versions")
  }
  if (any(columns %in% names(versions))) versions
}

# `late_reports()` from the result of `panel_versions()`. The regions that it does not describe keep
# their counts, and say nothing about delays. If that is all, the counts are their own only version.
described_late_reports <- function(panel, index, versions, column, periods = 1L) {
  standing <- index$regions %in% attr(versions, "undescribed")
  if (all(standing)) {
    versions <- cbind(take_rows(panel, TRUE), as_of = max(panel$date))
    return(late_reports(panel, index, versions, column, periods))
  }
  counts <- pmax(panel[[column]], 0)
  panel[[column]][rep(standing, index$size)] <- NA
  late <- late_reports(panel, index, versions, column, periods)
  given <- panel_matrix(panel, index, max(late$dates), length(late$dates), counts)
  for (part in c("reported", "median", "least")) late[[part]][, standing] <- given[, standing]
  late$scale[, standing] <- 0
  late$size[, standing] <- NA
  late
}
