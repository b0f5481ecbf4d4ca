# Which public format a table has, or `NULL`.
public_format <- function(table, settings) {
  keys <- name_key(header_of(table))
  has <- function(...) all(c(...) %in% keys)
  public <- c(
    dpc = has("data", "totalecasi") & any(c("stato", "denominazioneregione") %in% keys) |
      has("cumulativecases", "homeconfinement") | has("provinceabb", "totalcases"),
    jhu = has("provincestate", "countryregion") && any(date_columns(table)),
    nyt = has("date", "state", "fips", "cases", "deaths"),
    ecdc = has("daterep", "countriesandterritories") | has("indicator", "weeklycount", "yearweek")
  )
  if (any(public) && !has("region", "cumcases") && !"region" %in% names(settings$roles)) {
    names(which.max(public))
  }
}

# The reader of each public format.
public_readers <- function() {
  list(dpc = read_dpc, jhu = read_jhu, nyt = read_nyt, ecdc = read_ecdc)
}

# Read a table of the public format in `settings`, as a list of parts.
read_public <- function(table, settings) {
  reader <- public_readers()[[settings$format]]
  if (settings$format == "jhu") {
    return(read_each_file(table, "jhu", reader, settings))
  }
  stats::setNames(list(reader(table, settings)), settings$format)
}

# The user's roles, and those of a public format, whose `aliases` list the keys of each role's
# column. The `required` ones must be there.
format_roles <- function(table, settings, aliases, required) {
  header <- header_of(table)
  columns <- new_frame(list(column = header, key = name_key(header)))
  roles <- lapply(settings$roles, match_columns, table = table, arg = "...", call = settings$call)
  for (role in setdiff(names(aliases), c(names(roles), paste0("cum_", names(roles))))) {
    free <- free_columns(columns, roles, settings)
    roles[[role]] <- usual_column(table, free, role, aliases[[role]], settings)
    if (role %in% names(column_aliases)) note_role(roles[[role]], role, "the format defines it")
  }
  absent <- setdiff(required, sub("cum_", "", names(roles)))
  if (length(absent) > 0L) refuse_role(table, absent[1L], list(), settings, absent)
  roles
}

# The columns of a public format under their standard names. `aliases` and `required` are as for
# `format_roles()`, `dropped` are keys of columns, and `whole` is as for `standardise()`.
read_known <- function(table, settings, aliases, required, dropped = NULL, whole = character()) {
  roles <- format_roles(table, settings, aliases, required)
  unused <- name_key(names(table)) %in% dropped & !names(table) %in% unlist(roles)
  note_role(names(table)[unused], "set aside", "other columns hold the same information")
  table[unused] <- NULL
  standardise(table, roles, settings, whole)
}

# The Protezione Civile's files, and their English copies in the covid19italy package.
read_dpc <- function(table, settings) {
  keys <- name_key(names(table))
  aliases <- list(
    region = c("denominazioneregione", "regionname"), date = c("data", "date"),
    cum_cases = c("totalecasi", "cumulativecases", "totalcases"),
    cum_deaths = c("deceduti", "death"), cum_recovered = c("dimessiguariti", "recovered"),
    cum_tests = c("tamponi", "totaltests"), lat = "lat", long = "long"
  )
  required <- c("date", "cases")
  province <- c("denominazioneprovincia", "provincename")
  if (any(keys %in% c(province, "codiceprovincia"))) {
    aliases <- utils::modifyList(aliases, list(
      region = province, parent = aliases$region, code = c("siglaprovincia", "provinceabb"),
      istat_code = c("codiceprovincia", "provincecode")
    ))
    required <- c(required, "region", "parent", "istat_code")
  }
  dropped <- c("stato", "codiceregione", "regioncode", "regionspatial", "provincespatial")
  own <- !names(table) %in% origin_columns
  names(table)[own] <- snake_case(names(table)[own])
  whole <- names(table)[grepl("^(ricov|terap|total|isolam|variaz|nuovi|casi|ingressi|tamp)", keys)]
  data <- read_known(table, settings, aliases, required, dropped, whole)
  if (!"region" %in% names(data)) {
    data$region <- "Italy"
    data$population <- sum(italy_regions()$population)
  }
  data
}

# Name provinces alike in every file, and set aside the cases that belong to none.
tidy_provinces <- function(data) {
  distinct <- unique(data$istat_code)
  code <- suppressWarnings(as.integer(distinct))[match(data$istat_code, distinct)]
  unallocated <- code >= 800L & !is.na(code)
  if (any(unallocated)) {
    inform_epi(c(
      "Set aside {big_number(sum(unallocated))} rows that belong to no province (codes from 800).",
      i = "Provinces can therefore add up to less than their region."
    ))
    note_set_aside(data["region"], unallocated, "no province")
    data <- take_rows(data, !unallocated)
    code <- code[!unallocated]
  }
  latest <- length(code) + 1L - match(code, rev(code), incomparables = NA)
  data$region <- data.table::fcoalesce(data$region[latest], data$region)
  data$istat_code <- pad_codes(code, 3L)
  data$parent <- italian_ids(data$parent)
  italy <- italy_regions()
  data$nuts1 <- italy$nuts1[match(data$parent, italy$region)]
  if ("code" %in% names(data)) data$code[code %in% 63L] <- "NA"
  data
}

# Restore the leading zeros of codes.
pad_codes <- function(x, width) {
  distinct <- unique(x)
  text <- sub("\\.0+$", "", code_text(distinct))
  padded <- paste0(strrep("0", pmax(width - nchar(text), 0L, na.rm = TRUE)), text)
  replace(padded, is.na(text) | text == "NA", NA)[match(x, distinct)]
}

# The wide series of Johns Hopkins University, global or for the United States.
read_jhu <- function(table, settings) {
  aliases <- list(
    country = "countryregion", province = "provincestate", county = "admin2", fips = "fips",
    lat = "lat", long = "long"
  )
  settings$roles <- list()
  roles <- unlist(format_roles(table, settings, aliases, c("country", "province")))
  places <- roles[names(roles) %in% c("country", "province", "county")]
  note_role(places, "region", "the format defines it")
  names(table)[match(roles, names(table))] <- names(roles)
  table$region <- join_names(table[intersect(c("county", "province", "country"), names(table))])
  if ("fips" %in% names(table)) table$fips <- pad_codes(table$fips, 5L)
  settings$roles <- list(region = "region")
  data <- read_by_date(table, settings, prefix = "cum_")
  # Ships, prisons and unassigned cases are given 0 inhabitants.
  if ("population" %in% names(data)) data$population[data$population == 0] <- NA
  data
}

# Make missing the zeros that follow a region's last report of recoveries. A small total that
# returns to zero and later rises again is an ordinary correction.
end_recoveries <- function(panel) {
  index <- panel_index(panel)
  stopped <- unlist(lapply(region_rows(index), function(rows) {
    totals <- zero_missing(panel$cum_recovered[rows])
    reached <- cummax(totals)
    ended <- rev(cummax(rev(totals))) == 0
    rows[panel$cum_recovered[rows] %in% 0 & (reached >= 10 | reached > 0 & ended)]
  }), use.names = FALSE)
  if (length(stopped) == 0L) {
    return(panel)
  }
  before <- panel$recovered[stopped]
  panel$cum_recovered[stopped] <- NA
  panel$recovered <- first_differences(panel$cum_recovered, index)
  inform_epi(c(
    "Recoveries drop to zero in {some_of(unique(panel$region[stopped]))}.",
    i = "Reporting stopped, so those zeros are read as {.code NA}. See {.fn repairs}."
  ))
  note_repairs(panel, stopped, "recovered", before, NA_real_, "reporting stopped")
}

# The New York Times' states and counties.
read_nyt <- function(table, settings) {
  aliases <- list(
    date = "date", state = "state", county = "county", fips = "fips", cum_cases = "cases",
    cum_deaths = "deaths"
  )
  data <- read_known(table, settings, aliases, c("date", "state", "fips", "cases"))
  counties <- "county" %in% names(data)
  note_role(c(if (counties) "county", "state"), "region", "the format defines it")
  data$region <- join_names(data[c(if (counties) "county", "state")])
  data$fips <- pad_codes(data$fips, if (counties) 5L else 2L)
  data
}

# The daily and weekly files of the European Centre for Disease Prevention and Control.
read_ecdc <- function(table, settings) {
  keys <- name_key(names(table))
  if ("indicator" %in% keys) {
    return(read_ecdc_indicators(table, settings))
  }
  aliases <- list(
    region = "countriesandterritories", date = "daterep", cases = c("cases", "casesweekly"),
    deaths = c("deaths", "deathsweekly"), population = paste0("popdata", 2018:2023),
    code = "geoid", continent = "continentexp", day = "day", month = "month", year = "year"
  )
  data <- read_known(table, settings, aliases, panel_columns)
  parts <- c("year", "month", "day")
  # These cannot be reordered by a spreadsheet, as `dateRep` can.
  if (all(parts %in% names(data))) data$date <- do.call(paste, c(data[parts], sep = "-"))
  if ("code" %in% names(data)) data$code[data$region %in% "Namibia"] <- "NA"
  data[!names(data) %in% parts]
}

# The later weekly file, with a row for cases and another for deaths.
read_ecdc_indicators <- function(table, settings) {
  aliases <- list(
    region = "country", date = "yearweek", cases = "weeklycount", population = "population",
    indicator = "indicator", code = "countrycode"
  )
  dropped <- c("rate14day", "cumulativecount")
  data <- read_known(table, settings, aliases, c("region", "date", "cases", "indicator"), dropped)
  totals <- which(endsWith(data$region, "(total)"))
  signal_set_aside("totals", row_locator(data)(totals), data$region[totals])
  note_set_aside(list(cases = data$cases * (data$indicator == "cases")), totals, "a row of totals")
  data$date <- sub("^(\\d{4})\\D+", "\\1-W", data$date)
  spread_statuses(take_rows(data, setdiff(seq_len(nrow(data)), totals)), "indicator", "cases")
}
