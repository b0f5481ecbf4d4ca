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

# Whether columns of these names, as `name_key()` writes them, hold places.
is_place_name <- function(key) {
  grepl(paste0(
    "region|provin|state(?!ment)|county|countr|district|area|city|munici|locat|jurisd|",
    "[ck]anton|bundesland|kreis|geme[ei]n|depart|prefect|comun|estado|territor|ccaa|nuts|fips|",
    "governorate|^(geo|iso|adm\\d)"
  ), key, perl = TRUE) & !grepl("type|level|pop|(?<!governo)rate|km|size", key, perl = TRUE)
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
