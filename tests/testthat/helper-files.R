# A temporary file of lines, or of raw bytes, in `folder`.
text_file <- function(content, name = "counts.csv", folder = tempfile(), encoding = "UTF-8") {
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!is.raw(content)) {
    text <- enc2utf8(paste0(content, "\n", collapse = ""))
    content <- iconv(list(charToRaw(text)), "UTF-8", encoding, toRaw = TRUE)[[1L]]
  }
  writeBin(content, file.path(folder, name))
  file.path(folder, name)
}

# `read_panel()` without its messages.
read_quietly <- function(...) suppressMessages(read_panel(...))

# An invented long file.
long_lines <- c(
  "region,date,cases,deaths",
  "Z\u00fcrich,2020-03-12,1200,3", "Z\u00fcrich,2020-03-13,987,5",
  "Bern,2020-03-12,15,0", "Bern,2020-03-13,12034,1"
)

# Expect a file to give the panel of `long_lines`.
expect_long_panel <- function(file, ...) {
  expected <- epi_panel(data.frame(
    region = rep(c("Z\u00fcrich", "Bern"), each = 2L), date = as.Date("2020-03-12") + 0:1,
    cases = c(1200, 987, 15, 12034), deaths = c(3, 5, 0, 1)
  ))
  testthat::expect_identical(read_quietly(file, ...), expected)
}

# An invented regional file in the Protezione Civile's layout, for one day of March 2020.
dpc_lines <- function(day, names = c("P.A. Bolzano", "P.A. Trento", "Friuli Venezia Giulia"),
                      codes = c("21", "22", "06")) {
  c(
    "data,stato,codice_regione,denominazione_regione,lat,long,deceduti,totale_casi,tamponi,note",
    sprintf(
      "2020-03-%02dT18:00:00,ITA,%s,%s,46.1234,11.5678,%d,%d,%d,", day, codes, names, day,
      day^2 * 1:3, day * 100L
    )
  )
}

# A temporary file of lines, compressed by a connection such as `gzfile`.
packed_file <- function(lines, open) {
  path <- tempfile()
  connection <- open(path, "wb")
  writeLines(lines, connection, useBytes = TRUE)
  close(connection)
  path
}

# The arguments that a condition advises first, as a user would paste them.
advice_of <- function(condition) {
  text <- condition_text(condition)
  code <- regmatches(text, regexpr("`[a-z_]+ = [^`]+`", text))
  eval(str2lang(paste0("list(", gsub("`", "", code), ")")))
}

# What a reader gives after the advice of its first error or warning is followed, which must leave
# nothing to warn of.
following_advice <- function(input, ..., reader = read_panel) {
  read <- function(arguments) suppressMessages(do.call(reader, c(list(input), arguments)))
  first <- tryCatch(read(list(...)), epispread_error = identity, epispread_warning = identity)
  testthat::expect_s3_class(first, "condition")
  read(c(list(...), advice_of(first)))
}

# Simulated counts of several regions that rise and fall together, with noise of their own.
simulated_counts <- function(regions = c("A", "B", "C"), days = 40, seed = 1) {
  data <- expand.grid(
    date = as.Date("2021-03-01") + seq_len(days) - 1, region = regions, stringsAsFactors = FALSE
  )
  mean <- 50 * match(data$region, regions) * (2 + sin(seq_len(days) / 6))
  data$cases <- with_seed(seed, as.double(stats::rnbinom(nrow(data), 30, mu = mean)))
  data[c("region", "date", "cases")]
}

# The sum of a table's regions, as a region of that name.
summed_as <- function(data, name) {
  data.frame(region = name, stats::aggregate(cases ~ date, data, sum))
}

# Two age groups by two sexes, with the people of each.
by_strata <- function() {
  strata <- expand.grid(age = c("0-59", "60+"), sex = c("f", "m"), stringsAsFactors = FALSE)
  do.call(rbind, lapply(1:4, function(i) {
    counts <- simulated_counts(days = 12, seed = i)
    data.frame(counts, strata[i, ], population = 1e4 * i, row.names = NULL)
  }))
}

# The package's messages, warnings and refusal while `expr` runs, as one line; "" if there are none.
signals_of <- function(expr) {
  heard <- character()
  hear <- function(condition) {
    heard <<- c(heard, condition_text(condition))
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  tryCatch(
    withCallingHandlers(expr, epispread_message = hear, epispread_warning = hear),
    epispread_error = hear
  )
  paste(heard, collapse = " ")
}

# Whether `expr` gives one of the package's messages, warnings or refusals.
signals <- function(expr) {
  heard <- function(condition) TRUE
  run <- function() {
    force(expr)
    FALSE
  }
  tryCatch(run(), epispread_message = heard, epispread_warning = heard, epispread_error = heard)
}

# Expect `expr` to say something that holds `text` as it is written.
expect_signal <- function(expr, text) {
  said <- signals_of(expr)
  testthat::expect_match(said, text, fixed = TRUE)
}

# The panel of a file with these lines, read without messages.
read_lines <- function(..., arguments = list()) {
  do.call(read_quietly, c(text_file(c(...)), arguments))
}

# One of the small invented files that are hard to read.
input_file <- function(name) {
  Sys.glob(testthat::test_path("inputs", paste0(name, ".*")))
}

# The regions and the cases of a panel, with the first total of a region that has no new count.
regions_and_cases <- function(panel) {
  opening <- sum(panel$cum_cases[is.na(panel$cases)], na.rm = TRUE)
  c(length(unique(panel$region)), sum(panel$cases, na.rm = TRUE) + opening)
}

# Counts as running totals within their regions.
as_totals <- function(data) {
  data$cases <- stats::ave(data$cases, data$region, FUN = cumsum)
  data
}

# A long table as one with a column for each region.
as_wide <- function(data) {
  data.frame(date = unique(data$date), split(data$cases, data$region), check.names = FALSE)
}

# The role and certainty that reading a table gives one of its columns, as in "cases?" for a guess.
role_of <- function(data, column, ...) {
  columns <- panel_spec(quietly(read_panel(data, ...)))$columns
  row <- match(column, columns$column)
  paste0(columns$role[row], ifelse(columns$certain[row], "", "?"))
}
