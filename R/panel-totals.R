# Rows that count the same cases as others: a national total among its regions, "all ages" among
# the age groups, or states beside their counties.

# How far a total may lie from the sum of its parts, as some cases belong to no part.
total_slack <- 0.15

# Whether each text is a plain word for a total.
is_total <- function(x) {
  grepl("^((grand)?(total|totale|totali|totals|sum|somma)|totalecomplessivo)$", name_key(x))
}

# Whether names suggest a total, which the numbers then have to bear out.
is_total_name <- function(x) {
  words <- "all|overall|both|any|national|nation|world|global|gesamt|insgesamt|todos|tous|tutti"
  grepl(sprintf("^(%s)(ages?|sexes|regions|areas|states)?$|^total", words), name_key(x))
}

# Groups of countries that international files list beside the countries.
world_groups <- paste0(
  "^(world.*|africa|asia.*|europe|europeanunion.*|eueea|(north|south)america|oceania|",
  "(high|low|lowermiddle|uppermiddle)income.*)$"
)

# Whether a total is close enough to the sum of its parts, by their ratio.
adds_up <- function(ratio) {
  isTRUE(abs(ratio - 1) <= total_slack)
}

# The count that tells most about a table: its cases, or else what it has.
main_count <- function(data) {
  counts <- data[intersect(c(count_columns, total_columns), names(data))]
  zero_missing(Find(function(x) !all(is.na(x)), counts) %||% counts[[1L]])
}

# Whether `total` follows `parts` too closely to be a separate count; see src/totals.h.
same_cases <- function(total, parts, chance = 0.001) {
  adds_up(sum(total) / sum(parts)) && .Call(C_r_same_cases, total, parts, chance, total_slack / 2)
}

# The sum of the counts in the logical `rows` for each `cell`, a whole number or date, in order.
cell_sums <- function(counts, cell, rows) {
  c(rowsum(as.double(counts) * rows, as.integer(cell)))
}

# The label whose counts are the sum of all the others', or `NULL`.
find_total <- function(counts, label, cell, chance = 0.001) {
  label[is.na(label)] <- ""
  sizes <- sort(rowsum(counts, label)[, 1L], decreasing = TRUE)
  if (length(sizes) < 3L) {
    return(NULL)
  }
  own <- label == names(sizes)[1L]
  counts <- counts * (cell %in% cell[own])
  total <- cell_sums(counts, cell, own)
  parts <- cell_sums(counts, cell, !own)
  if (!adds_up(sum(total) / sum(parts))) {
    return(NULL)
  }
  largest <- cell_sums(counts, cell, label == names(sizes)[2L])
  shown <- same_cases(total, parts, chance) &&
    .Call(C_r_has_parts, total, parts, largest, sum(sizes > 0) - 1L)
  if (shown || is_total_name(names(sizes)[1L])) names(sizes)[1L]
}

# Say which regions or strata were set aside as totals.
signal_total <- function(names) {
  inform_epi(c(
    "Set aside {some_of(names, 12L)}: the total of the others, whose cases would count twice.",
    i = "To keep such rows, set {advise(totals = 'keep')}."
  ), class = "epispread_total")
}

# Set aside the regions that are totals, and refuse areas of several levels.
drop_total_regions <- function(data, index, call) {
  if (length(index$regions) < 3L) {
    return(data)
  }
  counts <- main_count(data)
  sizes <- stats::setNames(increments(cumsum(counts)[index$last]), index$regions)
  # How often the other regions hold the cases of the largest.
  times <- round(sum(sizes) / max(sizes)) - 1
  total <- world_totals(sizes) %||% if (times %in% 1) find_total(counts, data$region, data$date)
  if (!is.null(total)) {
    signal_total(total)
    note_set_aside(data, data$region %in% total, "the total of other regions")
    return(take_rows(data, !data$region %in% total))
  }
  for (column in setdiff(names(Filter(Negate(is.double), data)), "region")) {
    levels <- if (is.atomic(data[[column]])) area_levels(data, column, index$first)
    if (length(levels) > 0L) {
      refuse_with(
        "The regions are of several levels, such as states and their counties, so their cases would
         count more than once.",
        c(level_remedies(column, levels), list(remedy(list(totals = "keep"), "To read all", Inf))),
        call
      )
    }
  }
  if (times %in% 2:4 && length(sizes) > 5L) {
    warn_of_subtotals(counts, data, names(which.max(sizes)), times)
  }
  data
}

# The world and its groups of countries, if the other regions add up to the largest of them. `sizes`
# are the cases, named by region.
world_totals <- function(sizes) {
  grouped <- grepl(world_groups, name_key(names(sizes)))
  ratio <- max(sizes[grouped], 0) / sum(sizes[!grouped])
  if (sum(grouped) > 1L && adds_up(ratio)) names(sizes)[grouped]
}

# Warn when the other regions add up to so many `times` the `largest`, date by date.
warn_of_subtotals <- function(counts, data, largest, times) {
  total <- cell_sums(counts, data$date, data$region == largest)
  parts <- cell_sums(counts, data$date, data$region != largest) / times
  close <- length(total) >= 10L && sum(abs(total - parts)) < 0.02 * sum(total)
  if (close && same_cases(total, parts)) {
    warn_epi(c(
      "The other regions add up to {times} times {largest}, so some are subtotals.",
      i = "Keep the regions of one level with {.arg where}."
    ))
  }
}

# For a column whose values divide the same cases among areas in different ways, the number of
# regions of each value: those that divide most cases most finely first. `NULL` for a column of
# another kind. Every value of the column occurs in `rows`.
area_levels <- function(data, column, rows = seq_len(nrow(data))) {
  if (!data.table::uniqueN(data[[column]][rows]) %in% 2:8) {
    return(NULL)
  }
  label <- data.table::fcoalesce(code_text(data[[column]]), "NA")
  counts <- main_count(data)
  sizes <- rowsum(counts, label)[, 1L]
  members <- lapply(split(data$region, label), unique)[names(sizes)]
  finest <- names(which.max(lengths(members)))
  series <- function(level) cell_sums(counts, data$date, label == level)
  coarser <- names(sizes)[lengths(members) < length(members[[finest]])]
  if (any(vapply(coarser, function(level) same_cases(series(level), series(finest)), NA))) {
    complete <- sizes >= (1 - total_slack) * max(sizes)
    lengths(members)[order(!complete, -lengths(members))]
  }
}

# The remedies that select each of the `levels` from `area_levels()`.
level_remedies <- function(column, levels) {
  remedy_each("where", lapply(lapply(names(levels), list), stats::setNames, column))
}

# Set aside a region named "unknown" whose running totals end at zero, as all its cases have since
# been given to others. `regions` are those of the sorted table, and maybe more.
drop_emptied_unknown <- function(data, regions) {
  for (region in regions[name_key(regions) %in% c("unknown", "unassigned", "unallocated")]) {
    rows <- data$region == region
    if (!all(rows) && isTRUE(utils::tail(stats::na.omit(data$cum_cases[rows]), 1L) == 0)) {
      inform_epi(
        "Set aside {region}: its cumulative total ends at 0, so its cases are taken to have been
         reassigned to other regions."
      )
      note_set_aside(data, rows, "no region")
      data <- take_rows(data, !rows)
    }
  }
  data
}
