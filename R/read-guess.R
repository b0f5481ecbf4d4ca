# Columns whose names are not among `column_aliases` are told by what they hold. A role is guessed
# only when one column fits it.

# Join the columns of a region or date that has several, as `join_roles()` does, and with `guess`
# find the date if its name is unusual.
resolve_roles <- function(table, settings, guess) {
  roles <- settings$roles
  for (role in names(roles)[lengths(roles) > 1L]) {
    roles[[role]] <- match_columns(table, roles[[role]], role, settings$call)
  }
  if (guess && is.null(roles$date)) {
    roles$date <- guess_date(utils::head(without_origin(table), 1000L))
    if (!is.null(roles$date)) signal_roles(c(date = paste(roles$date, collapse = " and ")))
  }
  join_roles(table, roles, settings$call)
}

# The column or columns of the date, from a table's `top` rows; `NULL` if a usual name gives it, or
# nothing does.
guess_date <- function(top) {
  keys <- name_key(names(top))
  part <- vapply(top, function(x) all(grepl("^(\\D*\\d\\d?|[[:alpha:]]+)$", known_text(x))), NA)
  if (any(keys %in% column_aliases$date & !part, keys == "date", date_columns(top))) {
    return(NULL)
  }
  # A column of a few dates, beside one of many, says when the file was made.
  dates <- vapply(top, function(x) if (holds_dates(x)) length(unique(x)) else 0L, 0L)
  labelled <- unlist(Map(function(x, name) holds_dates(label_with_unit(x, name)), top, names(top)))
  year <- names(top)[is_year_name(keys)][1L]
  unit <- replace(unit_of_name(keys), !part, NA)
  month <- names(top)[unit %in% "month"][1L]
  candidates <- list(
    names(top)[dates > max(dates / 2, 1)], c(year, month, names(top)[keys == "day" & part][1L]),
    c(year, names(top)[unit %in% c("week", "epiweek")][1L]), c(year, month),
    names(top)[labelled & !is_year_name(keys)], year
  )
  complete <- lengths(candidates) == c(1L, 3L, 2L, 2L, 1L, 1L) & !vapply(candidates, anyNA, NA)
  if (any(complete)) candidates[[which.max(complete)]]
}

# `join_roles()`, with a region chosen if the usual names leave rows that repeat region and date.
place_roles <- function(table, settings, aliases) {
  roles <- as.list(settings$roles)
  date <- find_roles(table, aliases["date"], settings)["date"]
  if (is.null(roles$region) && !is.na(date)) {
    header <- setdiff(header_of(table), c(date, settings$roles))
    header <- header[!name_key(header) %in% name_key(settings$options$sum_over)]
    roles$region <- guess_region(table, date, header, aliases$region)
    if (!is.null(roles$region)) signal_roles(c(region = paste(roles$region, collapse = " and ")))
  }
  join_roles(table, roles, settings$call)
}

# The finest column of places among `header`, with a coarser one if its names need it; or `NULL`.
# `usual` are the usual names of a region, as keys.
guess_region <- function(table, date, header, usual) {
  named <- header[name_key(header) %in% usual]
  places <- header[is_place_name(name_key(header)) | header %in% named]
  places <- places[vapply(table[places], is.character, NA) | places %in% named]
  cells <- function(columns) max(row_ids(table, c(date, columns)))
  size <- vapply(table[places], data.table::uniqueN, 0L)
  coarsest <- named[order(name_key(named) != usual[1L], size[named])][1L]
  if (length(setdiff(places, coarsest)) == 0L || cells(coarsest) == nrow(table)) {
    return(NULL)
  }
  is_code <- function(x) mean(grepl("\\d{2}|^[A-Z]{2,3}$", known_text(x))) > 0.5
  coded <- vapply(table[places], is_code, NA) %in% TRUE
  # A name is preferred to a code that is hardly finer.
  finest <- places[order(-size * ifelse(coded, 0.5, 1), !places %in% named)[1L]]
  if (cells(finest) == cells(NULL)) {
    return(NULL)
  }
  parents <- intersect(places[order(coded)], places[size < size[[finest]]])
  c(finest, Find(function(parent) needs_parent(table, finest, parent), parents))
}

# Whether a place is known only with the larger one that it lies in.
needs_parent <- function(table, place, parent) {
  pairs <- take_rows(table[c(place, parent)], !duplicated(row_ids(table, c(place, parent))))
  named <- !is.na(pairs[[place]])
  undivided <- setdiff(pairs[[parent]][!named], c(pairs[[parent]][named], NA))
  anyDuplicated(pairs[[place]][named]) > 0L || length(undivided) > 0L
}

# The words for each count in a status or in part of a header, as `name_key()` writes them.
status_words <- c(
  cases = "cases?|confirmed(cases)?|casi|casos|confirmados|positives?|infected",
  deaths = "deaths?|deceased|dead|died|fatalities|deceduti|decessi|morti|muertes|fallecidos|obitos",
  recovered = "recovered|recoveries|guariti|recuperados", tests = "tests|tested|tamponi"
)

# The count that each text names, or `NA`.
count_named <- function(text) {
  distinct <- unique(text)
  count <- rep(NA_character_, length(distinct))
  for (name in names(status_words)) {
    count[grepl(sprintf("^(new|daily)?(%s)$", status_words[[name]]), name_key(distinct))] <- name
  }
  count[match(text, distinct)]
}

# The columns of cases and deaths, named by role, where each has one candidate outside `roles`.
guess_counts <- function(table, roles) {
  top <- utils::head(table[setdiff(header_of(table), roles)], 1000L)
  top <- top[vapply(top, holds_counts, NA) & !is_label_name(names(top))]
  keys <- name_key(names(top))
  plain <- !grepl("rate|per(100|cent|mil|cap)|pct|change|previous|avg|average|smooth|\\dday", keys)
  total <- grepl("cum|^total|acumul", keys)
  dead <- grepl(paste0(status_words[["deaths"]], "|todes"), keys)
  exact <- count_named(sub("^(num|number|n|nb)(of)?_", "", snake_case(names(top)))) %in% "cases"
  one <- function(fits, role) if (sum(fits) == 1L) stats::setNames(names(top)[fits], role)
  deaths <- any(c("deaths", "cum_deaths") %in% names(roles))
  cases <- plain & !dead & grepl(count_words, keys) & !(deaths & grepl(vague_counts, keys))
  found <- one(exact, "cases") %||% one(cases & !total, "cases") %||%
    if (!any(cases & !total)) one(cases, "cum_cases")
  if (is.null(found) || deaths) {
    return(found)
  }
  c(found, one(plain & dead & !total, "deaths") %||% one(plain & dead & total, "cum_deaths"))
}

# The column that says which of at `least` so many counts each row holds, or `NULL`.
status_column <- function(table, least = 1L) {
  columns <- Filter(is.character, table[setdiff(header_of(table), c("region", "date"))])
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
  if (length(unused) > 0L) inform_epi("Set aside {some_of(unused)}: a panel has no such count.")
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
