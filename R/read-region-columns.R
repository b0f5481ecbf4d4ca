# Which columns of a table with one row for each date are regions.

# The regions among the `free` columns, or `NULL` if those are the measures of one series. Returns
# the headers `used`, the `region` of each, its `status` if it names a count too, and the headers
# that are `doubtful`. With `forced`, the user has said that the table is wide.
find_region_columns <- function(table, free, forced = FALSE) {
  numbers <- take_rows(free, free$kind %in% c("whole", "fraction", "empty"))
  split <- split_headers(numbers)
  if (!is.null(split)) {
    return(split)
  }
  judged <- judge_columns(table, numbers)
  numbers$some_measure <- numbers$some_measure & !judged$code
  regions <- judged$region & !is_total(numbers$column)
  if (forced || are_regions(numbers, regions & !judged$doubtful, judged$proper, free)) {
    used <- numbers$column[judged$region]
    measures <- sum(numbers$some_measure & !is_total(numbers$column))
    places <- numbers$column[regions]
    known <- all(judged$code[regions] | places %in% datasets::state.name) || is_italian(places)
    unequal <- !known && are_like_measures(table[places])
    list(
      used = used, region = used, doubtful = numbers$column[judged$doubtful],
      guessed = !forced && (sum(regions) < 4 * measures || unequal)
    )
  }
}

# For each column of `numbers`, whether it is taken for a `region`, whether that is `doubtful`, and
# whether its header is written like a `proper` name. A column is odd if it counts the rows, holds
# fractions among counts or has a word of a measure in its name. An odd column that is also written
# unlike the others is no region.
judge_columns <- function(table, numbers) {
  header <- numbers$column
  proper <- header != tolower(header) | !grepl("[a-z]", header)
  total <- is_total(header)
  # ID is also Idaho, NO Norway and PER Perth.
  short <- grepl("^[A-Z]{2,3}$", header)
  code <- short & (nchar(header) == 2L & header != "ID" | mean(short) > 0.5)
  label <- is_whole_label(header)
  serial <- vapply(table[header], is_serial, NA) & (nrow(table) >= 10L | label)
  if (all(serial)) serial <- label
  # Long and Day are counties, so a label that is written like one must also hold labels.
  label[label] <- !proper[label] | vapply(table[header[label]], holds_labels, NA)
  named_otherwise <- (label | numbers$all_measure) & !code | header == "unnamed"
  excluded <- !total & (named_otherwise | label & serial)
  fractional <- numbers$kind == "fraction" & mean(numbers$kind == "whole") > 0.5
  unlike <- proper != (mean(proper[!excluded & !total & !fractional]) >= 0.5) %in% TRUE
  # Among many places, some have a word like "Hospital" in a long name.
  long_name <- length(header) >= 30L & lengths(name_words(header)) > 2L & proper
  odd <- !total & (serial | fractional | numbers$some_measure & !code & !long_name)
  # A measure of one word that is written like the places, such as "Rain", could be one of them.
  place_like <- !unlike & !label & is.na(numbers$count) & grepl("^[A-Z][a-z]+$", header)
  doubted <- (odd | unlike) & !(unlike & (serial | fractional))
  list(
    region = !excluded & !(odd & unlike), proper = proper, code = code,
    doubtful = !total & ifelse(excluded, place_like, doubted)
  )
}

# Whether a column changes as an index does: mostly by equal steps, or by steps of one at most.
holds_labels <- function(x) {
  steps <- diff(suppressWarnings(as.double(x)))
  steps <- steps[!is.na(steps)]
  even <- mean(steps == most_common(steps)) > 0.5
  length(steps) < 5L || mean(abs(steps) <= 1) > 0.8 || even
}

# Whether a few columns of numbers are as unequal as cases and deaths are, or have a fixed sum as
# the compartments of a model do. Their names may be those of measures in any language.
are_like_measures <- function(columns) {
  if (length(columns) > 6L || nrow(columns) < 5L || !all(vapply(columns, is.numeric, NA))) {
    return(FALSE)
  }
  sums <- colSums(columns, na.rm = TRUE)
  across <- rowSums(columns, na.rm = TRUE)
  fixed_sum <- diff(range(across)) < 0.001 * max(across) && any(columns[[1L]] != columns[[1L]][1L])
  max(sums) > 20 * min(sums[sums > 0], Inf) || isTRUE(fixed_sum)
}

# Whether each header is wholly that of a label, and cannot be a place as Essex and Alter do Chao
# can.
is_whole_label <- function(header) {
  words <- "id|no|nr|seq|serial|code|row|index|day|week|month|quarter|age|sex|lat|long|fips"
  grepl(sprintf("^((.*_)?(%s)|(day|week|age)_.*\\d.*)$", words), snake_case(header)) &
    !grepl("^[A-Z][a-z]+ [A-Z][a-z]+$", header) | is_year_name(header)
}

# Whether a column counts the rows, from 0 or 1 up or down to it.
is_serial <- function(x) {
  n <- length(x)
  is.numeric(x) && n > 2L && isTRUE(min(x[c(1L, n)]) <= 1 && abs(x[n] - x[1L]) == n - 1) &&
    isTRUE(all(abs(diff(x)) == 1))
}

# Whether a table is wide, given which of its `numbers` are `surely` like regions and have `proper`
# names. A column of cases or of places makes it long, unless many proper names outweigh it.
are_regions <- function(numbers, surely, proper, free) {
  cases <- numbers$count %in% "cases"
  long_signs <- sum(cases, free$key %in% column_aliases$region)
  measures <- sum(numbers$some_measure & !is_total(numbers$column))
  several <- sum(surely) + any(is_total(numbers$column)) >= 2L
  !any(cases & numbers$whole_name) && several && sum(surely) > measures &&
    sum(surely & proper) >= 3 * long_signs
}

# The regions of headers such as "Deaths_Guinea" and "north.confirmed", as `find_region_columns()`
# returns them; or `NULL`. They are a guess if the places have cases and nothing else.
split_headers <- function(numbers) {
  header <- numbers$column
  counted <- which(!is.na(numbers$count) & !numbers$rate & !numbers$derived)
  if (length(counted) < 2L) {
    return(NULL)
  }
  parts <- lapply(header[counted], split_header)
  region <- vapply(parts, `[[`, "", "region")
  measure <- vapply(parts, `[[`, "", "measure")
  # A count can come in several forms, such as new and cumulative, of which one is read.
  form <- take_rows(numbers, counted)
  usual <- order(form$cumulative, grepl("total", measure))
  usual <- usual[!is.na(region[usual])]
  used <- !is.na(region) & measure %in% measure[usual][!duplicated(form$count[usual])]
  places <- setdiff(region[used], region[is_total(region)])
  rest <- header[-counted[used]]
  paired <- vapply(places, function(place) any(grepl(place, rest, fixed = TRUE)), NA)
  several <- length(unique(form$count[used])) > 1L || any(form$count[used] != "cases")
  certain <- several && sum(used) > length(header) / 2 || all(paired)
  # Beside a plain column of cases, those of cases alone are its parts, such as "cases_male".
  plain_cases <- any(header[numbers$whole_name & numbers$count %in% "cases"] %in% rest)
  if (length(places) > 1L && if (several) certain else !plain_cases) {
    list(
      used = form$column[used], region = region[used], status = form$count[used], guessed = !certain
    )
  }
}

# The `region` and the `measure` of one header that begins or ends with the words of a count. The
# region is `NA` if nothing is left, or only the words of some measure.
split_header <- function(header) {
  pieces <- regmatches(header, gregexpr("[^-_.: ]+[-_.: ]*", header))[[1L]]
  kinds <- kind_of_word(name_key(pieces))
  naming <- kinds %in% c(count_columns, "new", "cumulative", "total", "plain")
  # "New" after the count begins a place, as in "cases_new_york".
  leading <- cumprod(naming & !(kinds == "new" & cumsum(kinds %in% count_columns) > 0)) == 1
  trailing <- rev(cumprod(rev(naming))) == 1
  measure <- if (any(kinds[leading] %in% count_columns)) leading else trailing
  total <- all(measure) && length(kinds) == 2L && "total" %in% kinds
  if (total) measure <- kinds != "total"
  named <- any(kinds[measure] %in% count_columns) && (total || "other" %in% kinds[!measure])
  region <- sub("[-_.: ]+$", "", paste(pieces[!measure], collapse = ""))
  list(
    region = if (named) region else NA_character_,
    measure = paste(name_key(pieces[measure]), collapse = " ")
  )
}

# Warn of a wide layout that was a guess, and of columns that may or may not be regions. `found` is
# from `find_region_columns()`, for the `free` columns of a `header`.
signal_region_doubts <- function(found, free, header) {
  as_regions <- function(columns, rank) {
    remedy(list(columns = as_column_ranges(columns, header)), rank = rank)
  }
  if (isTRUE(found$guessed)) {
    likeliest <- utils::head(number_candidates(free)$column, 3L)
    as_series <- lapply(likeliest, function(x) remedy(list(cases = x), "For a single series", 2))
    warn_with(
      "Guessed that {some_of(found$used)} are regions, but they could be variables of one region.",
      c(list(as_regions(found$used, 1)), as_series)
    )
  } else if (length(found$doubtful) > 0L) {
    kept <- found$doubtful %in% found$used
    other_way <- (if (any(kept)) setdiff else union)(found$used, found$doubtful)
    warn_with(c(
      "It is unclear whether some columns are regions.",
      i = if (any(kept)) "Read as regions: {some_of(found$doubtful[kept])}.",
      i = if (!all(kept)) "Left out: {some_of(found$doubtful[!kept])}."
    ), list(as_regions(found$used, 1), as_regions(other_way, 2)))
  }
}

# Warn when a table is read as one series, by the whole name of a column of `cases`, although
# several of its `free` columns look like regions and are not parts of those cases.
check_single_series <- function(table, free, cases) {
  numbers <- take_rows(free, free$kind == "whole" & free$column != cases)
  judged <- judge_columns(table, numbers)
  regions <- numbers$column[judged$region & !judged$doubtful & judged$proper]
  regions <- regions[!grepl("[0-9_]", regions) & !is_total(regions)]
  if (length(regions) < 3L || !all(vapply(table[c(cases, regions)], is.numeric, NA))) {
    return(invisible())
  }
  if (!adds_up(sum(table[[cases]], na.rm = TRUE) / sum(unlist(table[regions]), na.rm = TRUE))) {
    note_role(cases, "cases", "its name is recognised, though others look like regions", FALSE)
    warn_with(
      "Read {.field {cases}} as the cases of one series, but {some_of(regions)} could be regions.",
      list(remedy(list(cases = cases)), remedy(list(columns = regions), "If they are", 2))
    )
  }
}
