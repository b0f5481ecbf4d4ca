# Refuse rows that repeat a cell `id`, with the arguments that would part or join them.
abort_repeats <- function(data, id, keys, options, call) {
  rows <- which(id == id[anyDuplicated(id)])[1:2]
  strata <- distinguishing_columns(data, id, keys)
  timed <- !anyDuplicated(id * 1440 + time_of_day(data))
  remedies <- if (timed || length(strata) == 0L) {
    repeat_remedies(data, id, timed)
  } else {
    stratum_remedies(data, strata, keys, options)
  }
  refuse_with(c(
    "There are two rows for {name_rows(data, rows[1L])}: {row_locator(data)(rows)}.",
    i = if (timed) {
      "Such rows differ in their time of day."
    } else if (length(strata) > 0L) {
      "Such rows differ in {.field {strata}}."
    } else {
      "No column tells them apart."
    }
  ), remedies, call)
}

# The remedies for rows that no column tells apart, or only the time of day if they are `timed`. A
# few repeats, copies and running totals replace earlier rows; any others have cases of their own.
repeat_remedies <- function(data, id, timed) {
  counts <- main_count(data)
  in_order <- order(id, time_of_day(data))
  changes <- diff(counts[in_order])[diff(match(data$region, data$region)[in_order]) == 0L]
  replacing <- identical(counts, counts[match(id, id)]) && !timed || hardly_falls(changes) ||
    !timed && sum(duplicated(id)) < length(id) / 10
  list(
    remedy(list(repeats = "last"), "If a later row replaces an earlier one", 2 - replacing),
    remedy(list(repeats = "sum"), "If each row has cases of its own", 1.5)
  )
}

# The fewest columns of labels that tell repeated rows apart, or none.
distinguishing_columns <- function(data, id, keys = character()) {
  columns <- data[setdiff(header_of(data), c(panel_roles, total_columns, keys))]
  columns <- Filter(function(x) is.atomic(x) && is.null(dim(x)), columns)
  sizes <- vapply(columns, data.table::uniqueN, 0L)
  named <- is_label_name(names(columns)) | is_place_name(name_key(names(columns)))
  labels <- !vapply(columns, is.numeric, NA) | named | sizes <= min(5, length(id) / 4)
  # A column with a value for nearly every row is a serial number.
  columns <- columns[labels & (sizes <= 0.75 * length(id) | !named & sizes <= 5)]
  chosen <- character()
  repeats <- sum(duplicated(id))
  while (anyDuplicated(id) && length(columns) > 0L) {
    finer <- lapply(columns, function(x) row_ids(list(id = id, x = x), c("id", "x")))
    cells <- vapply(finer, max, 0L)
    best <- names(columns)[order(-cells, sizes[names(columns)])[1L]]
    if (cells[[best]] == max(id)) break
    chosen <- c(chosen, best)
    id <- finer[[best]]
    columns[[best]] <- NULL
  }
  if (sum(duplicated(id)) <= repeats / 10) intersect(names(data), chosen) else character()
}

# The remedies for rows that differ in the columns `strata`. They are for the first such column, and
# trying them settles the others. Columns with a total go first, as `where` for them loses nothing.
stratum_remedies <- function(data, strata, keys, options) {
  totals <- lapply(strata, total_stratum, data = data, strata = c(strata, keys))
  at <- which.max(lengths(totals))
  column <- strata[at]
  # A column that lost its name to a role is known to the user by the old one.
  name <- sub(sprintf("^(%s)_original$", paste(panel_roles, collapse = "|")), "\\1", column)
  levels <- area_levels(data, column)
  if (!is.null(levels)) {
    return(level_remedies(name, levels))
  }
  if (!is.null(totals[[at]])) {
    when <- sprintf("As \"%s\" is the total of the others", totals[[at]])
    return(list(remedy(list(where = stats::setNames(totals[at], name)), when)))
  }
  if (is_stratum_name(name_key(name))) {
    return(list(remedy(list(sum_over = name), paste("To sum over", name))))
  }
  label_remedies(data, column, name, options)
}

# The remedies for a `column` of labels, which the user knows by `name`: it may date versions, name
# places, divide one count, or tell different counts apart.
label_remedies <- function(data, column, name, options) {
  x <- data[[column]]
  key <- name_key(name)
  if (holds_dates(x) && !options$versioned) {
    return(version_remedies(data, x, name, options))
  }
  sizes <- sort(rowsum(main_count(data), code_text(x))[, 1L], decreasing = TRUE)
  values <- utils::head(names(sizes), 4L)
  filters <- lapply(values, function(value) {
    where <- stats::setNames(list(value), name)
    remedy(list(where = where), "If its values are different kinds of count", 3)
  })
  # Rates do not add up, and nor do diseases or periods of different lengths.
  additive <- unit_of_values(main_count(data)) == "count" && !grepl(kind_words, key) &&
    !any(name_key(values) %in% c("day", "week", "month", "year", "daily", "weekly", "monthly"))
  when <- "If its values are groups whose counts add up"
  summed <- remedy(list(sum_over = name), when, if (additive) 2 else 5)
  c(filters, list(place_remedy(data, column, name, options$columns_of$region), summed))
}

# The remedy that takes a `column`, known by `name`, for the regions. It is the likeliest if its
# name suggests places, or if the table has no column of `regions` yet.
place_remedy <- function(data, column, name, regions) {
  key <- name_key(name)
  likely <- is_place_name(key) ||
    !grepl(kind_words, key) && (grepl("name$|code$", key) || length(regions) == 0L)
  parent <- if (length(regions) == 1L && needs_parent(data, column, "region")) regions
  remedy(list(region = c(name, parent)), "If it names places", if (likely) 1 else 4)
}

# The remedies for rows that differ in a second column of dates, `x`, of that `name`. The later of
# the two is the date of publication.
version_remedies <- function(data, x, name, options) {
  earlier <- isTRUE(mean(quiet_days(x, name, options) < data$date, na.rm = TRUE) > 0.5)
  date <- if (earlier) list(date = name)
  published <- if (earlier) options$columns_of$date else name
  list(
    remedy(c(date, list(as_of = published)), "If the later date is that of the report"),
    remedy(list(repeats = "sum"), "To add up the rows of each date", 2)
  )
}

# Parts of the names of columns that say what is counted.
kind_words <- "disease|pathogen|virus|target|indicator|measure|metric|variable|series|signal|unit"

# The value of a column whose rows are the total of the others', or `NULL`.
total_stratum <- function(data, column, strata) {
  cell <- row_ids(data, c("region", "date", setdiff(strata, column)))
  label <- code_text(data[[column]])
  shared <- tabulate(cell)[cell] > 1L
  found <- find_total(main_count(data)[shared], label[shared], cell[shared], chance = 0.01)
  found %||% Find(is_total_name, known_text(label))
}

# Set aside the strata that are totals of the others, before those are summed.
drop_total_strata <- function(data, strata) {
  for (column in strata) {
    total <- total_stratum(data, column, strata)
    if (is.null(total)) next
    cell <- row_ids(data, c("region", "date", setdiff(strata, column)))
    # A total is all there is in a cell that has no parts.
    repeated <- code_text(data[[column]]) %in% total & tabulate(cell)[cell] > 1L
    signal_total(sprintf("%s \"%s\"", column, total))
    note_set_aside(data, repeated, "the total of other strata")
    data <- take_rows(data, !repeated)
  }
  data
}

# Whether a place is known only with the larger one that it lies in.
needs_parent <- function(table, place, parent) {
  pairs <- take_rows(table[c(place, parent)], !duplicated(row_ids(table, c(place, parent))))
  named <- !is.na(pairs[[place]])
  undivided <- setdiff(pairs[[parent]][!named], c(pairs[[parent]][named], NA))
  anyDuplicated(pairs[[place]][named]) > 0L || length(undivided) > 0L
}
