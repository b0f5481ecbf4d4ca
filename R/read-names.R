# What the name of a column says. A whole name says one thing and nothing else, as "Daily confirmed
# cases" does. A fragment, as in "Suspected cases" or "Casavella", only ranks the candidates.

# The usual whole names of each role, as `name_key()` writes them. The first wins over the others.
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

# The whole names of a column that dates versions.
version_names <- c(
  "asof", "asofdate", "issue", "issuedate", "version", "vintage", "published", "publicationdate",
  "datenstand"
)

# The kinds of word in the name of a column of numbers, each as a pattern for a whole word.
word_kinds <- c(
  deaths = "deaths?|deceased|dead|died|fatalities|deceduti|decessi|morti|muertes|fallecidos|obitos|
    defunciones|deces|todesfa?e?ll?e?",
  recovered = "recovered|recoveries|guariti|recuperados",
  cases = "cases?|confirmed|casi|casos|cas|confirmados|positives?|infected|infections|fallzahl|
    fa?e?lle|faelle",
  tests = "tests|tested|tamponi",
  new = "new|daily|weekly|monthly|nuovi|nuevos|novos|neue|incident",
  cumulative = "cum|cumul|cumulative|todate|acumulados",
  total = "totals?|totale|totali",
  plain = "n|num|number|nb|of|counts?|anzahl|aantal|reported|lab|laboratory|covid|covid19|19",
  vague = "value|observed|observation",
  rate = "rates?|per|pct|percent|percentage|share|proportion|ratio|incidence|inzidenz|cfr|100k",
  derived = "change|previous|previously|avg|average|mean|smooth|smoothed|\\d+days?",
  admissions = "admissions?|admitted|hospitali[sz](ed|ations?)",
  measure = "hosp|hospital|icu|intensive|care|beds|ventilat.*|active|suspect(ed)?|probable|test|
    negatives?|pending|discharged|patients|visits|vaccin.*|doses|temp|temperature|humidity|rain|
    rainfall|precipitation|population|pop"
)

# Those patterns on one line each, anchored at both ends.
word_patterns <- sub("(.*)", "^(\\1)$", gsub("\\s", "", word_kinds))

# The words of each name, in lower case. They are parted by punctuation or by a capital letter.
name_words <- function(names) {
  spaced <- gsub("(?<=\\p{Ll})(?=\\p{Lu})", "_", as_utf8(names), perl = TRUE)
  words <- strsplit(gsub("[^\\p{L}\\p{N}]+", "_", spaced, perl = TRUE), "_", fixed = TRUE)
  words <- lapply(words, function(x) x[nzchar(x)])
  name <- factor(rep(seq_along(words), lengths(words)), seq_along(words))
  unname(split(name_key(unlist(words)), name))
}

# The kind of each word, from `word_kinds`, or "other".
kind_of_word <- function(words) {
  kind <- rep("other", length(words))
  for (name in rev(names(word_patterns))) {
    kind[grepl(word_patterns[[name]], words, perl = TRUE)] <- name
  }
  kind
}

# A logical matrix of which kinds of word each name has.
kinds_in <- function(names) {
  words <- name_words(names)
  kinds <- c(names(word_kinds), "other")
  has <- matrix(FALSE, length(names), length(kinds), dimnames = list(NULL, kinds))
  name <- rep(seq_along(words), lengths(words))
  has[cbind(name, match(kind_of_word(unlist(words)), kinds))] <- TRUE
  has
}

# What each name says, as a data frame: the `count` that it speaks of, or `NA`; whether it is a
# `whole_name` of that count; whether it says `new`, `cumulative`, `rate` or otherwise `derived`;
# whether some or all of its words are those of a measure (`some_measure`, `all_measure`); and its
# `promise`, a score for how likely it is to hold cases, which is below 0 for another measure.
name_meanings <- function(names) {
  has <- kinds_in(names)
  any_of <- function(...) rowSums(has[, c(...), drop = FALSE]) > 0
  key <- name_key(names)
  count <- rep(NA_character_, length(names))
  for (name in c("tests", "cases", "recovered", "deaths")) count[has[, name]] <- name
  usual <- rep(names(column_aliases), lengths(column_aliases))[match(key, unlist(column_aliases))]
  usual_count <- sub("^cum_", "", usual) %in% count_columns
  count[usual_count] <- sub("^cum_", "", usual[usual_count])
  foreign <- any_of("other", "measure", "admissions", "rate", "derived", "vague") |
    has[, "tests"] & count != "tests" | has[, "recovered"] & has[, "deaths"]
  some_measure <- rowSums(has[, !colnames(has) %in% c("other", "new", "plain"), drop = FALSE]) > 0
  vague <- !has[, "other"] & any_of("vague", "plain") & !any_of("measure", "admissions", "rate")
  promise <- 2 * (count %in% "cases" | grepl("case|confirm|positi[vf]|notifi", key)) +
    3 * (grepl(".total$", key) & !has[, "measure"]) + vague + 0.5 * has[, "admissions"] -
    0.25 * has[, "measure"]
  new_frame(list(
    count = count, whole_name = usual_count | !is.na(count) & !foreign, new = has[, "new"],
    cumulative = has[, "cumulative"] | grepl("^cum_", usual), rate = has[, "rate"],
    derived = has[, "derived"], some_measure = some_measure | vague & nchar(key) > 2L | usual_count,
    all_measure = usual_count | !has[, "other"] & (some_measure | nchar(key) > 2L),
    promise = replace(promise, count %in% c("deaths", "recovered", "tests"), -1)
  ))
}

# The count that each text is the whole name of, such as the status "Deceased"; or `NA`.
count_named <- function(text) {
  distinct <- unique(text)
  meanings <- name_meanings(data.table::fcoalesce(distinct, ""))
  replace(meanings$count, !meanings$whole_name | meanings$cumulative, NA)[match(text, distinct)]
}
