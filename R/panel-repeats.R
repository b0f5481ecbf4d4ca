# One row for each region and date: those of several files joined, and strata added up. Returns that
# `data`, and the `versions` of `sum_versions()` if the table has them.
single_rows <- function(data, options, call) {
  strata <- match_columns(data, as.character(options$sum_over), "sum_over", call)
  if (any(strata %in% c(panel_roles, total_columns))) {
    abort_argument(options$sum_over, "columns of strata, with no other role", "sum_over", call)
  }
  if (options$count_rows) {
    versions <- if (options$versioned) sum_versions(data, character(), additive = TRUE)
    return(list(data = sum_rows(data[names(data) != "as_of"], character()), versions = versions))
  }
  if (!options$versioned && .Call(C_r_panel_scan, data$region, data$date)$rising) {
    return(list(data = data[!names(data) %in% strata]))
  }
  all_rows <- distinct_rows(data, c(strata, "as_of"[options$versioned]), options, call)
  if (options$versioned) all_rows <- accumulate_versions(all_rows, strata, options)
  data <- if (options$versioned) last_versions(all_rows, strata) else all_rows
  if (options$totals == "drop") data <- drop_total_strata(data, strata)
  versions <- if (options$versioned) {
    cell <- function(rows) do.call(paste, unname(rows[c(panel_keys, strata)]))
    if (length(strata) > 0L) all_rows <- take_rows(all_rows, cell(all_rows) %in% cell(data))
    sum_versions(all_rows, strata, additive = FALSE)
  }
  list(data = if (length(strata) > 0L) sum_rows(data, strata) else data, versions = versions)
}

# One row for each region, date and value of the columns `keys`, as the user's `repeats` says.
distinct_rows <- function(data, keys, options, call) {
  in_file <- row_ids(data, c(panel_keys, keys, ".file"))
  if (anyDuplicated(in_file)) {
    if (options$repeats == "refuse") abort_repeats(data, in_file, keys, options, call)
    if (options$repeats == "sum") {
      data <- sum_rows(data, character(), in_file, c(keys, origin_columns))
    } else {
      in_time <- order(in_file, time_of_day(data))
      replaced <- in_time[duplicated(in_file[in_time], fromLast = TRUE)]
      note_set_aside(data, replaced, "replaced by a later row")
      data <- take_rows(data, -replaced)
    }
  }
  merge_files(data, row_ids(data, c(panel_keys, keys)), call)
}

# The minutes after midnight of each row, or 0 if its date has no time.
time_of_day <- function(data) {
  text <- tolower(format(data[[".time"]] %||% character(nrow(data))))
  clock <- capture_groups(text, "^.*?(\\d\\d?):(\\d\\d)[:.0-9]* *([ap]m)?.*$", 3L)
  hour <- zero_missing(as.double(clock[, 1L]))
  hour <- ifelse(nzchar(clock[, 3L]), hour %% 12 + 12 * (clock[, 3L] == "pm"), hour)
  60 * hour + zero_missing(as.double(clock[, 2L]))
}

# Number the distinct combinations of those `columns` that `data` has, in their sorted order.
row_ids <- function(data, columns) {
  keys <- lapply(data[intersect(columns, names(data))], unclass)
  data.table::frankv(keys, ties.method = "dense", na.last = TRUE)
}

# Merge the rows that different files have for one cell `id`, refusing counts that differ.
merge_files <- function(data, id, call) {
  if (!anyDuplicated(id)) {
    return(data)
  }
  counts <- intersect(c(count_columns, total_columns), names(data))
  merged <- lapply(stats::setNames(nm = names(data)), function(column) {
    x <- data[[column]]
    known <- which(!is.na(x))
    source <- known[match(seq_len(max(id)), id[known])]
    clash <- if (column %in% counts) known[x[known] != x[source[id[known]]]]
    if (length(clash) > 0L) {
      rows <- c(source[id[clash[1L]]], clash[1L])
      abort_epi(c(
        "There are two rows for {name_rows(data, rows[1L])}: {row_locator(data)(rows)}.",
        i = "Their {column} differ. Read only the later version of a file, or say which count each
             holds, as in {advise(file = c(cases = 'a.csv', deaths = 'b.csv'))}."
      ), call = call)
    }
    x[source]
  })
  twice <- max(vapply(data[counts], function(x) sum(duplicated(id[!is.na(x)])), 0L))
  if (twice > 0L) inform_epi("{twice} row{?s} that another file also has {?was/were} read once.")
  new_frame(merged)
}

# Add up the counts of each cell `id` over the columns `strata`, and keep the other columns that its
# rows share. The columns `kept` take a cell's first value.
sum_rows <- function(data, strata, id = row_ids(data, c("region", "date")), kept = origin_columns) {
  first <- match(seq_len(max(id)), id)
  sums <- take_rows(data[!names(data) %in% strata], first)
  counts <- intersect(c(count_columns, total_columns), names(data))
  for (column in counts) {
    known <- tabulate(id[!is.na(data[[column]])], max(id))
    sums[[column]] <- replace(c(rowsum(data[[column]], id, na.rm = TRUE)), known == 0L, NA)
    short <- which(known > 0L & known < tabulate(id))
    if (length(short) > 0L) {
      warn_epi(
        "Some sums of {.field {column}} may be too low, as a row in them has no value:
         {name_rows(sums, short)}."
      )
    }
  }
  others <- setdiff(names(sums), c(counts, kept))
  varying <- others[!vapply(data[others], function(x) identical(x, x[first[id]]), NA)]
  if ("population" %in% varying && length(strata) > 0L) {
    # A stratum's people count on the dates that have no row for it too.
    once <- !duplicated(row_ids(data, c("region", strata)))
    sums$population <- unname(rowsum(data$population[once], data$region[once])[sums$region, 1L])
    varying <- setdiff(varying, "population")
  }
  if (length(varying) > 0L) {
    inform_epi("Left out the columns that differ between the summed rows: {some_of(varying)}.")
  }
  sums[!names(sums) %in% varying]
}
