# Refuse rows that repeat a cell `id`, with the arguments that would part or join them. `summed` is
# the user's `sum_over`.
abort_repeats <- function(data, id, summed, call) {
  rows <- which(id == id[anyDuplicated(id)])[1:2]
  strata <- distinguishing_columns(data, id)
  advice <- if (length(strata) > 0L) {
    strata_advice(data, strata, summed)
  } else {
    counts <- data[intersect(c(count_columns, total_columns), names(data))]
    copies <- all(vapply(counts, function(x) identical(x, x[match(id, id)]), NA))
    remedies <- c(
      paste(advise(repeats = "last"), "if a later row replaces an earlier one"),
      paste(advise(repeats = "sum"), "if each row has cases of its own")
    )
    order <- if (copies || sum(duplicated(id)) < length(id) / 10) 1:2 else 2:1
    paste0("No column tells them apart. Set ", paste(remedies[order], collapse = ", or "), ".")
  }
  abort_epi(c(
    "There are two rows for {name_rows(data, rows[1L])}: {row_locator(data)(rows)}.",
    i = if (length(strata) > 0L) "Such rows differ in {.field {strata}}.",
    as_bullets(advice, "i")
  ), call = call)
}

# The fewest columns of labels that tell repeated rows apart, or none.
distinguishing_columns <- function(data, id) {
  columns <- data[setdiff(header_of(data), c(panel_roles, total_columns))]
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

# Sentences that say how to read strata; the first has the likeliest arguments, all together.
strata_advice <- function(data, strata, summed) {
  readings <- lapply(stats::setNames(nm = strata), read_stratum, data = data, strata = strata)
  part <- function(name) Filter(Negate(is.null), lapply(readings, `[[`, name))
  arguments <- list(
    region = unlist(part("region"), use.names = FALSE), where = part("keep"),
    sum_over = c(summed, names(part("sum"))), repeats = unname(unlist(part("repeats")))[1L]
  )
  c(
    paste0("Set ", do.call(advise, arguments[lengths(arguments) > 0L]), "."),
    unlist(part("reason"), use.names = FALSE)
  )
}

# How to read one column's strata: a list of the `reason`, and of one of `keep` (a value), `sum`,
# `repeats` and `region`.
read_stratum <- function(column, data, strata) {
  x <- data[[column]]
  key <- name_key(column)
  levels <- area_levels(data, column)
  total <- if (is.null(levels)) total_stratum(data, column, strata)
  if (!is.null(levels)) {
    list(keep = names(levels)[1L], reason = describe_levels(column, levels))
  } else if (!is.null(total)) {
    list(keep = total, reason = sprintf("In %s, \"%s\" is the total of the others.", column, total))
  } else if (is_stratum_name(key)) {
    list(sum = TRUE, reason = paste("No value of", column, "is the total of the others."))
  } else if (is_place_name(key) || grepl("name$|code$", key) && !grepl("disease|pathogen", key)) {
    list(region = column, reason = paste(column, "seems to name places."))
  } else if (holds_dates(x) && !is.unsorted(row_ids(data, c("region", "date", column)))) {
    list(repeats = "last", reason = paste(column, "seems to date versions of the same counts."))
  } else {
    list(keep = known_text(x)[1L], reason = paste0(
      column, " may tell different counts apart: ", some_of(known_text(x), 8L), ". If it divides ",
      "one count, set ", advise(sum_over = column), " instead, and if it names places ",
      advise(region = column), "."
    ))
  }
}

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
    signal_total(paste(column, total))
    data <- take_rows(data, !repeated)
  }
  data
}
