panel_roles <- c("region", "date", "cases", "deaths", "recovered", "tests", "population")

# Check the arguments that name columns, and return those given as a list named by role.
check_roles <- function(roles, call) {
  roles <- Filter(Negate(is.null), roles)
  for (role in names(roles)) {
    several <- role %in% c("region", "date") && is.character(roles[[role]]) &&
      length(roles[[role]]) %in% 2:3
    for (name in if (several) roles[[role]] else roles[role]) check_string(name, role, call)
  }
  lapply(roles, unname)
}

# Refuse a table that lacks the column of a role.
check_role_columns <- function(table, roles, call) {
  lacking <- names(Filter(function(columns) !all(columns %in% names(table)), roles))
  if (length(lacking) > 0L) {
    abort_roles(table, "`data`", lacking, setdiff(unlist(roles[lacking]), names(table)), call)
  }
}

# Refuse the table called `label` for lack of the columns `wanted` for some `roles`, and advise
# those that could stand for them.
abort_roles <- function(table, label, roles, wanted, call) {
  columns <- utils::head(without_origin(table), 1000L)
  choices <- unlist(lapply(roles, function(role) {
    options <- advise_each(role, role_candidates(columns, role))
    if (length(options) > 0L) {
      paste0("Say which to use with `", role, "`: ", paste(options, collapse = " or "), ".")
    } else if (role != "cases") {
      paste0("Say which to use with `", role, "`.")
    }
  }))
  abort_epi(c(
    "{label} has no {cli::qty(wanted)}column{?s} {.field {wanted}}.", as_bullets(choices, "i"),
    i = if ("cases" %in% roles) "If each row is one case, {advise(cases = NULL)} counts the rows.",
    i = if ("region" %in% roles) "With {advise(region = NULL)} the table is a single series.",
    i = "Its columns are: {some_of(header_of(table), 25L)}."
  ), call = call)
}

# Up to four columns that could have a role, judged by a table's first rows; likeliest first.
role_candidates <- function(columns, role) {
  keys <- name_key(names(columns))
  dated <- vapply(columns, holds_dates, NA)
  fitting <- switch(role,
    date = dated,
    region = !dated & !vapply(columns, holds_numbers, NA) & !is_stratum_name(keys),
    vapply(columns, holds_counts, NA) & !dated & !is_label_name(names(columns))
  )
  likely <- 2 * grepl("total$", keys) + grepl(count_words, keys)
  if (role == "region") likely <- is_place_name(keys)
  utils::head(names(columns)[fitting][order(-likely[fitting])], 4L)
}

# Names, as `name_key()` writes them, of columns that count something; and parts of the names of
# those that count cases.
vague_counts <- "^(count|counts|n|value|observed|anzahl|aantal)$"
count_words <- paste0(
  "case|^(num|n|nuovi|new|total)?cas[oi]?s?($|[^et])|confirm|positi[vf]|fallzahl|falle$|",
  "faelle|infect|admission|admitted|hospitali[sz]|notifi|",
  vague_counts
)

# Whether columns of these names, as `name_key()` writes them, hold places.
is_place_name <- function(key) {
  grepl(paste0(
    "region|provin|state(?!ment)|county|countr|district|area|city|munici|locat|jurisd|",
    "[ck]anton|bundesland|kreis|geme[ei]n|depart|prefect|comun|estado|territor|ccaa|nuts|fips|",
    "^(geo|iso)"
  ), key, perl = TRUE) & !grepl("type|level|pop|rate|km|size", key)
}

# Whether columns of these names divide people, so that their parts add up.
is_stratum_name <- function(key) {
  age <- "^age(?!ncy|nt)|age(group|band|cat|range|class)|^alter|edad"
  grepl(paste0(age, "|^sex|sex$|gender|geschlecht|^race|ethnic"), key, perl = TRUE)
}

# Whether columns of these names hold labels, even if those are numbers.
is_label_name <- function(name) {
  key <- name_key(name)
  grepl("(^|_)(id|no|code|day|row|index)(_|$)", snake_case(name)) | is_stratum_name(key) |
    is_year_name(key) | key %in% c("week", "month", "caseid", "patient", "lat", "long", "fips")
}

# The distinct values of a column that are not missing, as text.
known_text <- function(x) {
  if (is.atomic(x) && is.null(dim(x))) code_text(unique(x[!is.na(x)])) else character()
}

# Whether a column is of dates, or of text that mostly reads as dates.
holds_dates <- function(x) {
  inherits(x, c("Date", "POSIXt")) ||
    !is.numeric(x) && isTRUE(mean(is_date_text(utils::head(known_text(x), 50L))) > 0.8)
}

# Whether a column is numeric, or mostly written with digits.
holds_numbers <- function(x) {
  is.numeric(x) || is.atomic(x) && mean(grepl("^[-0-9., ]+$", x) | is.na(x)) > 0.5
}

# Whether a column holds numbers, of which at least three quarters of the distinct are whole.
holds_counts <- function(x) {
  whole <- grepl("^-?\\d+([.,]0+|([., ]\\d{3})+)?$", known_text(x))
  holds_numbers(x) && isTRUE(mean(whole) >= 0.75)
}

# Make one column of a region or a date that has several. Returns the `table`, and its `roles` as a
# character vector.
join_roles <- function(table, roles, call) {
  for (role in names(roles)[lengths(roles) > 1L]) {
    parts <- table[roles[[role]]]
    if (!all(vapply(parts, function(x) is.atomic(x) && is.null(dim(x)), NA))) {
      abort_argument(roles[[role]], "the names of plain columns", role, call)
    }
    if (role == "date") table[names(parts)] <- NULL
    roles[[role]] <- paste(names(parts), collapse = " and ")
    table[[roles[[role]]]] <- if (role == "date") join_dates(parts) else join_names(parts)
  }
  list(table = table, roles = vapply(roles, identity, ""))
}

# Labels such as "2020 week 9" or "2020 3 14", from columns of a year and a week, a year and a
# month, or a year, a month and a day.
join_dates <- function(parts) {
  id <- data.table::frankv(parts, ties.method = "dense", na.last = "keep")
  text <- lapply(take_rows(parts, match(seq_len(max(id, 0L, na.rm = TRUE)), id)), code_text)
  text <- text[order(!vapply(text, function(x) all(grepl("^\\d{4}$", x)), NA))]
  if (length(text) == 3L) text <- text[c(1L, 1L + order(is.na(unit_of_name(names(text)[-1L]))))]
  # Some files repeat the year in the week's own label.
  labels <- ifelse(grepl("^\\d{4}", text[[2L]]), text[[2L]], do.call(paste, unname(text)))
  label_with_unit(labels, names(text)[2L])[id]
}

# Rename columns to their roles. A column that loses its name to another gets `_original`.
assign_roles <- function(data, roles, call) {
  given <- names(data)
  repeated <- intersect(given[duplicated(given)], c(roles, panel_roles))
  if (length(repeated) > 0L) {
    abort_epi("More than one column is named {.field {repeated}}. Rename or drop one.", call = call)
  }
  if ("date" %in% names(roles)) {
    data[[roles[["date"]]]] <- label_with_unit(data[[roles[["date"]]]], roles[["date"]])
  }
  moved <- names(roles)[roles != names(roles)]
  others <- as.list(data)[!given %in% roles[moved] | given %in% setdiff(names(roles), moved)]
  displaced <- names(others) %in% c(moved, paste0("cum_", moved))
  names(others)[displaced] <- paste0(names(others)[displaced], "_original")
  names(others)[is.na(names(others)) | names(others) == ""] <- "unnamed"
  columns <- c(stats::setNames(as.list(data)[roles[moved]], moved), others)
  new_frame(stats::setNames(columns, make.unique(names(columns), "_")))
}

# Names such as "Hubei, China", from columns that go from small areas to large and may be empty.
join_names <- function(columns) {
  Reduce(function(small, large) {
    both <- !is.na(small) & !is.na(large)
    replace(data.table::fcoalesce(large, small), both, paste(small[both], large[both], sep = ", "))
  }, lapply(columns, code_text))
}
