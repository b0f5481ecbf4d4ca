#' Add covariates to a panel
#'
#' Adds variables such as policies, mobility or demography to a panel, for use in a model's
#' formulas. The rows of `data` are matched by `region`, by `date` or by both, whichever it has. The
#' panel keeps its rows and their order. Where `data` has no value the covariate is `NA`, and a
#' message or warning says where.
#'
#' Names of regions are matched regardless of case, accents and punctuation, and Italian regions in
#' any spelling that [italy_regions()] describes. A column that the panel already has, such as
#' `population`, is replaced, with a message. Replacing a count is an error.
#'
#' @param panel A panel (data frame) from [epi_panel()] or [read_panel()].
#' @param data A data frame with a `region` column, a `date` column or both, and the covariates.
#' @return `panel` with the other columns of `data`.
#' @examples
#' days <- as.Date("2020-03-08") + 0:2
#' panel <- epi_panel(data.frame(region = "Lombardia", date = days, cases = c(769, 1280, 322)))
#' panel <- add_covariates(panel, data.frame(region = "Lombardy", median_age = 46.4))
#' add_covariates(panel, data.frame(date = days, lockdown = days >= "2020-03-10"))
#' @export
add_covariates <- function(panel, data) {
  call <- environment()
  as_panel(panel, quiet = TRUE)
  check_frame(data)
  data <- covariate_keys(plain_frame(data), call)
  keys <- intersect(c("region", "date"), names(data))
  added <- setdiff(names(data), keys)
  check_covariate_names(added, names(panel), call)
  ours <- plain_keys(new_frame(as.list(panel)[c("region", "date")]), call)
  regions <- unique(ours$region)
  if (!"region" %in% keys && mean(match_regions(added, regions) %in% regions) > 0.5) {
    warn_epi(c(
      "The columns of {.arg data} are named like the panel's regions, but each is added as a
       separate covariate.",
      i = "If they hold one covariate, with a column for each region, read them with
           {.fn read_covariates} and give its {.arg name}."
    ))
  }
  if ("region" %in% keys) data$region <- match_regions(data$region, regions)
  rows <- match_keys(ours, data, keys, call)
  values <- take_rows(data[added], rows)
  signal_coverage(ours, values, rows, setdiff(data[["region"]], regions))
  kept <- attributes(panel)
  panel <- as.list(panel)
  panel[added] <- values
  attributes(panel) <- utils::modifyList(kept, list(names = names(panel)))
  panel
}

# Find and parse the `region` and `date` columns of a table of covariates.
covariate_keys <- function(data, call, date_order = "auto") {
  keys <- c(region = "region", date = "date")
  keys[] <- names(data)[match(keys, name_key(names(data)))]
  keys <- keys[!is.na(keys)]
  if (length(keys) == 0L) {
    abort_epi(c(
      "The covariates need a {.field region} column, a {.field date} column or both.",
      i = "Their columns are: {some_of(header_of(data), 12L)}."
    ), call = call)
  }
  where <- row_locator(data)
  data <- assign_roles(data, keys, call)
  if ("region" %in% names(keys)) data$region <- parse_regions(data$region, where, call)
  if ("date" %in% names(keys)) data$date <- parse_dates(data$date, date_order, where, call)
  data
}

# Check that there are columns to add and that none overwrites a count, and name those replaced.
check_covariate_names <- function(added, present, call) {
  if (length(added) == 0L) {
    abort_epi("{.arg data} has no column to add besides its region and date.", call = call)
  }
  replaced <- intersect(added, present)
  counts <- intersect(replaced, c(count_columns, total_columns))
  if (length(counts) > 0L) {
    abort_epi(c(
      "{.arg data} would overwrite the panel's {.field {counts}}.",
      i = "Rename or drop {cli::qty(counts)}{?that column/those columns}."
    ), call = call)
  }
  if (length(replaced) > 0L) inform_epi("Replacing the panel's {.field {replaced}}.")
}

# Respell names as a panel's `regions` have them, leaving those that match none.
match_regions <- function(x, regions) {
  distinct <- unique(x)
  if (is.character(x) && all(distinct %in% regions)) {
    return(as.vector(x))
  }
  keys <- name_key(regions)
  keys[keys %in% keys[duplicated(keys)] | keys == ""] <- NA
  loose <- match(name_key(distinct), keys)
  if (is_italian(regions) || all(regions %in% c("BZ", "TN"))) {
    italian <- match(match_italy(distinct), match_italy(regions), incomparables = NA)
    loose <- data.table::fcoalesce(loose, italian)
  }
  # Codes lose their leading zeros when they are read as numbers.
  unpadded <- function(codes) sub("^0+(?=\\d+$)", "", codes, perl = TRUE)
  padded <- match(unpadded(distinct), unpadded(regions))
  found <- data.table::fcoalesce(match(distinct, regions), loose, padded)
  data.table::fcoalesce(regions[found], distinct)[match(x, distinct)]
}

# The row of `data` with the same `keys` (region, date or both) as each row of `panel`, or `NA`.
match_keys <- function(panel, data, keys, call) {
  ours <- 0
  theirs <- 0
  for (key in keys) {
    values <- unique(as.vector(panel[[key]]))
    ours <- ours * length(values) + match(as.vector(panel[[key]]), values)
    theirs <- theirs * length(values) + match(as.vector(data[[key]]), values)
  }
  repeated <- anyDuplicated(theirs, incomparables = NA)
  if (repeated > 0L) {
    abort_epi(c(
      "{.arg data} has more than one row for {name_keys(data[keys], repeated)}.",
      i = "Keep one row for each {paste(keys, collapse = ' and ')}."
    ), call = call)
  }
  rows <- match(ours, theirs)
  if (all(is.na(rows))) {
    abort_epi(c(
      "No row of {.arg data} matches the panel by {paste(keys, collapse = ' and ')}.",
      i = "Its first row is for {name_keys(data[keys], 1L)}, and the panel's is for
           {name_rows(panel, 1L)}."
    ), call = call)
  }
  rows
}

# Name one row of the key columns for a message: "LOM on 2020-03-01".
name_keys <- function(keys, row) {
  paste(vapply(keys, function(x) format(x[row]), ""), collapse = " on ")
}

# Say which regions and rows of a panel got no `values`. `rows` is from `match_keys()`, and `unused`
# are the covariates' regions that the panel lacks.
signal_coverage <- function(panel, values, rows, unused) {
  missed <- setdiff(panel$region, panel$region[!is.na(rows)])
  if (length(missed) > 0L) {
    warn_epi(c(
      "{.arg data} has nothing for {some_of(missed, 21L)}, whose covariates are {.code NA}.",
      i = if (length(unused) > 0L) "Its unmatched regions are: {some_of(unused, 21L)}."
    ))
  } else if (length(unused) > 0L) {
    inform_epi("Left out the regions that are not in the panel: {some_of(unused, 21L)}.")
  }
  covered <- !panel$region %in% missed
  gaps <- Filter(anyNA, values)
  signal_gaps(take_rows(panel, covered), take_rows(gaps, covered))
}

# Say which covariates in `values` have gaps, and name the first by its `keys`.
signal_gaps <- function(keys, values) {
  gaps <- Filter(anyNA, values)
  if (length(gaps) > 0L) {
    rows <- which(rowSums(is.na(gaps)) > 0)
    inform_epi(c(
      "Values are missing in {length(rows)} of {nrow(values)} rows: {some_of(names(gaps))}.",
      i = "The first gap is for {name_keys(keys, rows[1L])}."
    ))
  }
}
