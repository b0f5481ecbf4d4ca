# The first step of reading: what each column of a table holds, and what its name says.

# A data frame with a row for each of a table's own columns: its name `column` and `key`, the `kind`
# of its values, whether it is named like a `label` or a `place`, whether it is a `serial` number,
# and `name_meanings()`.
describe_columns <- function(table) {
  own <- without_origin(table)
  # The first rows and a sample of the rest are enough to classify a column.
  rows <- unique(c(seq_len(min(nrow(own), 100L)), round(seq(1, nrow(own), length.out = 400L))))
  key <- name_key(names(own))
  new_frame(c(
    list(
      column = names(own), key = key, kind = unname(vapply(own, kind_of_values, "", rows)),
      label = is_label_name(names(own)), place = is_place_name(key),
      serial = nrow(own) >= 20L & unname(vapply(own, is_serial, NA))
    ),
    name_meanings(names(own))
  ))
}

# Whether a column holds "date"s, "whole" numbers, "fraction"s or "text", or is "empty".
kind_of_values <- function(x, rows) {
  periods <- "^(Date|POSIXt|grates_.*|year(week|month|quarter|mon|qtr)|aweek)$"
  if (any(grepl(periods, oldClass(x)))) {
    return("date")
  }
  if (!is.atomic(x) || !is.null(dim(x))) {
    return("text")
  }
  values <- unique(x[rows][!is.na(x[rows])])
  if (length(values) < 5L && anyNA(x)) values <- utils::head(unique(x[!is.na(x)]), 200L)
  if (is.character(values)) values <- setdiff(values, values[is_unstated(values)])
  if (length(values) == 0L) {
    return("empty")
  }
  if (is.numeric(values)) kind_of_numbers(values) else kind_of_text(as.character(values))
}

# `kind_of_values()` for distinct numbers. Those like 20200301 are dates.
kind_of_numbers <- function(values) {
  compact <- all(values > 18000000 & values < 21000000) && holds_dates(code_text(values))
  if (compact) "date" else if (mean(values == round(values)) >= 0.75) "whole" else "fraction"
}

# `kind_of_values()` for distinct texts.
kind_of_text <- function(text) {
  bare <- all(grepl("^\\d{1,7}([.,]\\d*)?$", text))
  if (!bare && holds_dates(text)) {
    return("date")
  }
  numbers <- grep("^[-(<>]?[0-9., ]*\\d[0-9., ]*([eE][-+]?\\d+)?[-)]?$", text, value = TRUE)
  if (length(numbers) < length(text) / 2 || any(grepl("^0\\d+$", numbers))) {
    return("text")
  }
  whole <- grepl("^\\D?([1-9]\\d{0,2}([., ]\\d{3})+|\\d+)([.,]0+)?\\D?$", numbers)
  if (mean(whole) >= 0.75) "whole" else "fraction"
}

# The rows of `columns`, from `describe_columns()`, that have no role yet and are no strata.
free_columns <- function(columns, roles, settings) {
  strata <- name_key(settings$options$sum_over)
  take_rows(columns, !columns$column %in% unlist(roles) & !columns$key %in% strata)
}

# The number of distinct combinations of some `columns` of a table; 1 if there are none.
count_cells <- function(table, columns) {
  if (length(columns) == 0L) 1L else max(row_ids(table, columns))
}

# Note a guess at a `role`, and warn of it with the `others` that could have been taken. `remedies`
# are further ones.
guess_role <- function(role, taken, others, reason, remedies = list()) {
  note_role(taken, role, reason, certain = FALSE)
  choices <- remedy_each(role, c(list(taken), utils::head(others, 3L)))
  warn_with(c(
    "Guessed that {.field {taken}} holds the {role}, because {reason}.",
    i = if (length(others) > 0L) "It could also be {.or {.field {utils::head(others, 8L)}}}."
  ), c(choices, remedies))
  taken
}

# Note a certain choice for a `role`, and return the columns `taken`.
settle_role <- function(role, taken, reason) {
  note_role(taken, role, reason)
  taken
}

# Refuse a table that has no column for a `role`, or not the one that the user `wanted`.
refuse_role <- function(table, role, remedies, settings, wanted = role) {
  label <- if (is.null(table[[".file"]])) "`data`" else as.character(table$.file[1L])
  refuse_with(
    c(
      "{label} has no {cli::qty(wanted)}column{?s} {.field {wanted}}.",
      i = "Its columns are: {some_of(header_of(table), 25L)}.",
      i = if (role %in% role_arguments && length(remedies) == 0L) "Name one in {.arg {role}}."
    ),
    remedies, settings$call
  )
}

# Refuse a table in which several columns have a whole name of one `role`.
refuse_rivals <- function(table, role, rivals, settings) {
  role <- sub("^cum_", "", role)
  refuse_with(
    "{table$.file[1L]} has several columns that could be {.field {role}}: {.field {rivals}}.
     Choose one with {.arg {role}}.",
    remedy_each(role, rivals), settings$call
  )
}

# The free column with one of the `usual` names of a `role`, or `NULL`. The first name wins.
usual_column <- function(table, free, role, usual, settings) {
  found <- free$column[free$key == usual[1L]]
  if (length(found) == 0L) found <- free$column[free$key %in% usual]
  if (role %in% found) found <- role
  if (length(found) > 1L) refuse_rivals(table, role, found, settings)
  if (length(found) == 1L) found
}

# The user's `roles`, with their columns as the table spells them.
given_roles <- function(table, settings) {
  header <- header_of(table)
  Map(function(role, wanted) {
    at <- match(wanted, header)
    if (!settings$as_is) at <- data.table::fcoalesce(at, match(name_key(wanted), name_key(header)))
    if (anyNA(at)) {
      columns <- free_columns(describe_columns(table), settings$roles, settings)
      refuse_role(table, role, role_remedies(columns, role, settings), settings, wanted[is.na(at)])
    }
    settle_role(role, header[at], "you named it in the call")
  }, names(settings$roles), settings$roles)
}

# The remedies that name the likeliest of the free `columns` for a `role`.
role_remedies <- function(columns, role, settings) {
  if (role %in% c("date", "as_of")) {
    return(remedy_each(role, utils::head(columns$column[columns$kind == "date"], 4L), rank = 1))
  }
  if (role == "region") {
    labels <- take_rows(columns, columns$kind == "text" & !is_stratum_name(columns$key))
    likeliest <- utils::head(labels$column[order(!labels$place)], 4L)
    single <- remedy(list(region = NULL), "If the table is a single series", 5)
    return(c(remedy_each(role, likeliest), list(single)))
  }
  numbers <- utils::head(number_candidates(columns), 4L)
  remedies <- remedy_each(role, numbers$column)
  if (role != "cases") {
    return(remedies)
  }
  # By default `epi_panel()` would read running totals as new counts, and add them up.
  for (i in which(numbers$cumulative & settings$by_default)) {
    remedies[[i]]$arguments$cumulative <- c(cases = TRUE)
  }
  # `read_panel()` may read such a column even with `cases = NULL`.
  if (!settings$as_is && has_usual_cases(columns)) {
    return(remedies)
  }
  c(remedies, list(line_list_remedy(5)))
}

# Whether one of the `columns` has a usual name for cases, new or cumulative.
has_usual_cases <- function(columns) {
  any(columns$key %in% unlist(column_aliases[c("cases", "cum_cases")]))
}
