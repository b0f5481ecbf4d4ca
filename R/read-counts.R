# Which columns of a long table hold its cases and its other counts.

# The `roles`, a list of columns named by role, with those of the counts and the population added.
decide_counts <- function(table, columns, roles, settings) {
  given <- names(roles)
  usual <- if (is_written_panel(table)) lapply(column_aliases, `[`, 1L) else column_aliases
  for (role in setdiff(number_roles, c(given, paste0("cum_", given)))) {
    free <- free_columns(columns, roles, settings)
    found <- usual_column(table, free, role, usual[[role]], settings)
    roles[[role]] <- settle_role(role, found, whole_name)
  }
  by_usual_name <- has_count(roles, "cases")
  for (count in count_columns[!is_written_panel(table)]) {
    roles <- c(roles, composed_names(free_columns(columns, roles, settings), count, roles))
  }
  if (!has_count(roles, "cases")) {
    roles <- c(roles, decide_cases(table, free_columns(columns, roles, settings), roles, settings))
  }
  if (!by_usual_name && !has_count(roles, "deaths")) {
    roles <- c(roles, only_deaths(free_columns(columns, roles, settings)))
  }
  roles
}

# Whether a table was a panel before it was written, and so has its own names for everything.
is_written_panel <- function(table) {
  all(c(panel_columns, "cum_cases") %in% names(table))
}

# Whether `roles` has a count, new or in totals.
has_count <- function(roles, count) {
  any(c(count, paste0("cum_", count)) %in% names(roles))
}

# A role for a `count` that the `roles` lack, if just one of the `free` columns has a whole name for
# it that is made of several words, such as "Daily lab-confirmed cases". New counts go before
# totals.
composed_names <- function(free, count, roles) {
  named <- take_rows(free, free$whole_name & free$count %in% count & free$kind != "text")
  named <- take_rows(named, !named$serial)
  if (any(!named$cumulative)) named <- take_rows(named, !named$cumulative)
  if (nrow(named) == 1L && !has_count(roles, count)) count_role(named, count, whole_name)
}

# A list that gives the described `column` the role of a `count`, or of its totals if its name says
# so.
count_role <- function(column, count, reason, certain = TRUE) {
  role <- if (column$cumulative) paste0("cum_", count) else count
  note_role(column$column, role, reason, certain)
  stats::setNames(list(column$column), role)
}

# The role of deaths, if only one of the `free` columns has a word for them in its name.
only_deaths <- function(free) {
  deaths <- number_candidates(take_rows(free, free$count %in% "deaths" & free$kind == "whole"))
  deaths <- take_rows(deaths, !deaths$rate & !deaths$derived)
  if (any(!deaths$cumulative)) deaths <- take_rows(deaths, !deaths$cumulative)
  if (nrow(deaths) == 1L) count_role(deaths, "deaths", "no other column is named after deaths")
}

# The `columns` that hold numbers and are no labels, likeliest cases first.
number_candidates <- function(columns) {
  numbers <- take_rows(columns, columns$kind %in% c("whole", "fraction") & !columns$label)
  numbers <- take_rows(numbers, !numbers$serial)
  uncounted <- numbers$rate | numbers$derived | numbers$kind == "fraction"
  take_rows(numbers, order(uncounted, !numbers$whole_name, -numbers$promise, numbers$cumulative))
}

# The role of the cases where no whole name gives it: the only column that can hold them, or the
# likeliest with a warning. A table of other counts alone has none, and any other is refused.
decide_cases <- function(table, free, roles, settings) {
  other_counts <- intersect(c(count_columns, total_columns), names(roles))
  rivals <- case_rivals(free, rates = length(other_counts) == 0L)
  if (nrow(rivals) == 0L && length(other_counts) > 0L) {
    return(NULL)
  }
  one_a_row <- looks_like_line_list(table, free, roles, rivals)
  if (nrow(rivals) == 1L && is_plausible(rivals, one_a_row, other_counts)) {
    return(count_role(rivals, "cases", "no other column is suitable"))
  }
  merit <- rivals$promise + 10 * rivals$whole_name + 0.25 * rivals$rate
  if (nrow(rivals) > 0L && merit[1L] > max(merit[-1L], 0.5)) {
    reason <- "its name fits best"
    guess_role("cases", rivals$column[1L], rivals$column[-1L], reason)
    return(count_role(take_rows(rivals, 1L), "cases", reason, FALSE))
  }
  remedies <- c(
    case_remedies(rivals, roles[other_counts], one_a_row),
    if (is.null(roles$region)) columns_remedy(table, rivals$column, settings)
  )
  refuse_role(table, "cases", remedies, settings)
}

# The `free` columns that could hold the cases, likeliest first. Fractions can if there are no
# counts and `rates` will do, or if they are named like cases and no count is.
case_rivals <- function(free, rates) {
  numbers <- number_candidates(free)
  numbers <- take_rows(numbers, numbers$promise > -1)
  counts <- !numbers$rate & !numbers$derived & numbers$kind == "whole"
  better_named <- numbers$promise > 0 & !any(numbers$promise[counts] > 0)
  rivals <- if (any(counts)) counts | better_named else rep(rates, nrow(numbers))
  twin <- numbers$cumulative & any(rivals & !numbers$cumulative & numbers$promise > 0)
  take_rows(numbers, rivals & !twin)
}

# The remedy, in a list, that takes some `columns` for regions if each date has one row. It is the
# likeliest for names that share a word, such as "Hospital A" and "Hospital B".
columns_remedy <- function(table, columns, settings) {
  if (length(columns) > 1L && has_row_per_date(table, settings)) {
    alike <- length(columns) > 2L && length(Reduce(intersect, name_words(columns))) > 0L
    regions <- list(columns = as_column_ranges(columns, names(table)))
    list(remedy(regions, "If each column is a region", if (alike) 0 else 3.5))
  }
}

# Whether the only candidate for the cases can be taken without a warning. Its name must not be that
# of another measure. If the name is uninformative, the table must not look like a line list, and
# must have no `other_counts`, as it could then be a table of those alone.
is_plausible <- function(candidate, one_a_row, other_counts) {
  if (length(other_counts) > 0L) {
    return(candidate$promise >= 2)
  }
  candidate$promise > 0 || candidate$promise == 0 && !one_a_row
}

# Whether each row may be a case. The dates then have different numbers of rows, or the rows have
# text of their own and no `candidates` that are rates, or only candidates that point to rows.
looks_like_line_list <- function(table, free, roles, candidates) {
  rows <- tabulate(row_ids(table, roles$date))
  uneven <- mean(rows == most_common(rows)) < 0.5
  if (uneven && count_cells(table, unlist(roles[panel_keys])) < nrow(table)) {
    return(TRUE)
  }
  regions <- count_cells(table, roles$region)
  texts <- free$column[free$kind == "text" & !is_stratum_name(free$key)]
  varying <- vapply(texts, function(x) count_cells(table, c(roles$region, x)) > regions, NA)
  pointing <- length(texts) > 0L && all(vapply(table[candidates$column], points_to_rows, NA))
  nrow(candidates) == 0L || all(candidates$kind == "whole") && (any(varying) || pointing)
}

# Whether a column's values could be the numbers of rows, as those of a case's infector are.
points_to_rows <- function(x) {
  is.numeric(x) && all(x %in% c(seq_along(x), NA)) && data.table::uniqueN(x) >= length(x) / 3
}

# The remedies for a table whose cases are in doubt: its `rivals`, its `other_counts`, or its rows.
case_remedies <- function(rivals, other_counts, one_a_row) {
  nameless <- all(rivals$promise <= 0)
  measures <- all(rivals$promise < 0)
  c(
    remedy_each("cases", utils::head(rivals$column, 4L)),
    remedy_each("cases", unlist(other_counts)[seq_along(other_counts) == 1L], 5 - 5 * measures),
    if (one_a_row || nameless && all(rivals$kind == "whole")) {
      list(line_list_remedy(if (one_a_row && nameless && length(other_counts) == 0L) 0 else 6))
    }
  )
}

# The remedy that counts rows.
line_list_remedy <- function(rank) {
  remedy(list(cases = NULL), "If each row is one case", rank)
}

# The column that says which of at `least` so many counts each row holds, or `NULL`.
status_column <- function(table, least = 1L) {
  columns <- Filter(is.character, table[setdiff(header_of(table), panel_keys)])
  Find(function(name) {
    counts <- count_named(utils::head(unique(columns[[name]]), 12L))
    length(unique(stats::na.omit(counts))) >= least && mean(is.na(counts)) <= 0.6 &&
      !anyDuplicated(counts, incomparables = NA)
  }, names(columns))
}

# Move each row's number from the column `value` to that of the count that its `status` names.
spread_statuses <- function(data, status, value) {
  count <- count_named(data[[status]])
  unused <- unique(data[[status]][is.na(count)])
  if (length(unused) > 0L) {
    inform_epi("Set aside {some_of(unused)}: a panel holds cases, deaths, recoveries and tests.")
  }
  note_role(status, "status", "it says which count each row holds")
  note_set_aside(data["date"], is.na(count), "another kind of count")
  rows <- order(match(count, count_columns), na.last = NA)
  values <- data[[value]][rows]
  count <- count[rows]
  data <- take_rows(data[!names(data) %in% c(status, value)], rows)
  prefix <- if (value %in% total_columns) "cum_" else ""
  for (name in unique(count)) data[[paste0(prefix, name)]] <- replace(values, count != name, NA)
  # As if from files of their own, the counts are then joined by region and date.
  data$.file <- paste0(data$.file, ifelse(count == "cases", "", paste0(" (", count, ")")))
  data
}
