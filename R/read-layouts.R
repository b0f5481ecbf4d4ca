# The headers that name each role in a user's own table, as `name_key()` writes them. The first
# wins; of the others, a table may have only one.
column_aliases <- list(
  region = c(
    "region", "regione", "regionname", "denominazioneregione", "area", "areaname", "state",
    "country", "countryregion", "county", "province", "provincia", "district", "city", "location",
    "entity", "geo", "municipality", "comune", "canton"
  ),
  date = c(
    "date", "data", "datum", "fecha", "day", "giorno", "week", "yearweek", "time", "datetime",
    "timestamp", "reportdate", "datereported"
  ),
  cases = c("cases", "newcases", "dailycases", "confirmed", "confirmedcases", "casi", "nuovicasi"),
  deaths = c("deaths", "newdeaths", "dailydeaths", "death", "deceduti", "decessi", "morti"),
  recovered = c("recovered", "newrecovered", "recoveries", "guariti"),
  tests = c("tests", "newtests", "dailytests", "tamponi"),
  population = c("population", "pop", "popolazione"),
  cum_cases = c("cumcases", "totalcases", "cumulativecases", "totalecasi"),
  cum_deaths = c("cumdeaths", "totaldeaths", "cumulativedeaths"),
  cum_recovered = c("cumrecovered", "totalrecovered", "cumulativerecovered"),
  cum_tests = c("cumtests", "totaltests", "cumulativetests")
)

number_roles <- setdiff(names(column_aliases), c("region", "date"))

# The column of each role that is found, named by role: the user's from `settings`, or else by
# `aliases`, which lists the usual keys of each role.
find_roles <- function(table, aliases, settings) {
  header <- header_of(table)
  keys <- name_key(header)
  given <- settings$roles
  found <- header[data.table::fcoalesce(match(given, header), match(name_key(given), keys))]
  if (anyNA(found)) abort_columns(table, names(given)[is.na(found)], settings$call, given)
  names(found) <- names(given)
  for (role in setdiff(names(aliases), c(names(given), paste0("cum_", names(given))))) {
    free <- !header %in% found & !keys %in% name_key(settings$options$sum_over)
    columns <- header[free & keys == aliases[[role]][1L]]
    if (length(columns) == 0L) columns <- header[free & keys %in% aliases[[role]]]
    if (role %in% columns) columns <- role
    if (length(columns) > 1L) {
      abort_epi(c(
        "{table$.file[1L]} has several columns that could be {.field {role}}: {.field {columns}}.",
        i = "Choose one with {.arg {sub('cum_', '', role)}}:
             {.or {advise_each(sub('cum_', '', role), columns)}}."
      ), call = settings$call)
    }
    if (length(columns) == 1L) found[role] <- columns
  }
  found
}

# Refuse a table that has no column for some `roles`, by the names `given` by the user if any.
abort_columns <- function(table, roles, call, given = character()) {
  wanted <- ifelse(roles %in% names(given), given[roles], sub("cum_", "", roles))
  abort_roles(table, as.character(table$.file[1L]), sub("cum_", "", roles), wanted, call)
}

# Rename a table's columns to their roles, and convert its numbers.
# `whole` names further columns that hold whole numbers.
standardise <- function(table, roles, settings, whole = character()) {
  sep <- attr(table, "sep")
  table <- assign_roles(table, roles, settings$call)
  table <- drop_margins(table, keep = identical(settings$options$totals, "keep"))
  convert_numbers(table, c(number_roles, whole), settings, sep)
}

# Set aside a table's row of units, its totals rows and the notes below it.
# With `keep`, totals that have a date stay.
drop_margins <- function(table, keep = FALSE) {
  columns <- without_origin(table)
  cells <- function(row) unlist(lapply(columns, function(x) code_text(x[row][!is.na(x[row])])))
  totals <- total_rows(columns, keep)
  notes <- integer()
  for (row in setdiff(nrow(table) + 1L - seq_len(min(nrow(table) - 1L, 20L)), totals)) {
    text <- cells(row)
    if (length(text) > 1L || !grepl("[[:alpha:]]{3}", text[1L]) || length(columns) < 3L) break
    notes <- c(row, notes)
  }
  counted <- any(c("date", count_columns) %in% names(columns)) && nrow(table) > 1L
  if (counted && !any(grepl("^-?\\d", cells(1L)))) notes <- setdiff(c(1L, notes), totals)
  where <- row_locator(table)
  total_word <- function(row) Filter(is_total, cells(row))[[1L]]
  signal_set_aside("totals", where(totals), vapply(utils::head(totals, 1L), total_word, ""))
  signal_set_aside("notes", where(notes), vapply(notes, function(row) cells(row)[1L], ""))
  if (length(c(totals, notes)) > 0L) take_rows(table, -c(totals, notes)) else table
}

# The rows labelled as totals of others. A series named "Total" is data in a written panel, and when
# it stands alone.
total_rows <- function(columns, keep) {
  blank_or_total <- lapply(columns[names(columns) %in% c("region", "date")], function(x) {
    distinct <- unique(if (is.character(x)) x else x[is.na(x)])
    suspect <- distinct[is.na(distinct) | is_total(distinct)]
    if (length(suspect) > 0L) x %in% suspect else FALSE
  })
  rows <- which(Reduce(`|`, blank_or_total, FALSE))
  if (keep || length(rows) == nrow(columns) || all(c("cases", "cum_cases") %in% names(columns))) {
    rows <- rows[is.na(columns[["date"]][rows]) | is_total(columns[["date"]][rows])]
  }
  labelled <- lapply(Filter(is.character, columns), function(x) is_total(x[rows]))
  rows[Reduce(`|`, labelled, FALSE)]
}

# Whether a table's counts are known. Deaths alone are a panel, unless another column could hold the
# cases.
is_counted <- function(table, roles) {
  spare <- function() role_candidates(utils::head(table[setdiff(header_of(table), roles)]), "cases")
  any(c("cases", "cum_cases") %in% names(roles)) ||
    any(c(count_columns, total_columns) %in% names(roles)) && length(spare()) == 0L
}

# Read a table with one row for each region and date, or for each case, under standard names.
read_long <- function(table, settings) {
  # A written panel has its own names for everything, and can hold fractions of a case.
  written <- all(c("region", "date", "cases", "cum_cases") %in% names(table))
  aliases <- if (written) lapply(column_aliases, `[`, 1L) else column_aliases
  if (written && identical(attr(table, "sep"), ",")) settings$decimal <- settings$decimal %||% "."
  placed <- place_roles(table, settings, aliases)
  table <- placed$table
  settings$roles <- placed$roles
  roles <- find_roles(table, aliases, settings)
  line_list <- "cases" %in% settings$unset && !holds_one_count(table, roles)
  if (line_list) {
    roles <- roles[names(roles) %in% c("region", "date", "population")]
  } else if (!any(c("cases", "cum_cases") %in% names(roles))) {
    roles <- c(roles, guess_counts(table, roles))
  }
  absent <- c("date"[!"date" %in% names(roles)], "cases"[!line_list && !is_counted(table, roles)])
  if (length(absent) > 0L) abort_columns(table, absent, settings$call)
  signal_roles(roles[!roles %in% settings$roles])
  data <- standardise(table, roles, settings)
  if (!"region" %in% names(roles)) data$region <- "Total"
  status <- if (!line_list && is.null(data[["deaths"]])) status_column(data, least = 2L)
  if (!is.null(status)) {
    value <- intersect(c(count_columns, total_columns), names(data))[1L]
    data <- spread_statuses(data, status, value)
  }
  structure(data, line_list = line_list)
}

# Whether a table has a column of cases, and one row for each region and date.
holds_one_count <- function(table, roles) {
  keys <- roles[names(roles) %in% c("region", "date")]
  any(c("cases", "cum_cases") %in% names(roles)) && !anyDuplicated(row_ids(table, keys))
}

# Say which columns were taken for a role of another name.
signal_roles <- function(roles) {
  renamed <- roles[name_key(roles) != name_key(names(roles))]
  if (length(renamed) > 0L) {
    inform_epi("Reading {paste(renamed, 'as', names(renamed), collapse = ', ')}.")
  }
}
