# Whether the report's first screen is true. Each real file is cut at 30 dates, which include up to
# six at Christmas. The screen's numbers are read from its text and computed again from the plain
# table, or by the public function that they come from. The results are in vignette("accuracy").
#
#   EPISPREAD_TEST_DATA=<folder> Rscript bench/report-truth.R [file ...]
library(epispread)
`%||%` <- rlang::`%||%`
inner <- asNamespace("epispread")
quietly <- source("bench/support/data.R", local = new.env())$value$quietly
readers <- source("bench/support/reports.R", local = new.env())$value
chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) > 0L) readers <- readers[chosen]

first_screen <- function(study) {
  parts <- c("about", "growth", "level", "where", "outlook", "record", "care")
  html <- lapply(parts, function(part) inner$html_part(inner[[paste0("say_", part)]](study)))
  chartr("\u2212", "-", paste(gsub("<[^>]*>", "", unlist(html)), collapse = " "))
}

# The numbers in the groups of a `pattern`, in which # stands for one; or none if it does not match.
numbers <- function(text, pattern) {
  pattern <- gsub("#", "([-+]?[0-9](?:[0-9,.]*[0-9])?)", pattern, fixed = TRUE)
  as.double(gsub(",", "", regmatches(text, regexec(pattern, text, perl = TRUE))[[1L]][-1L]))
}

# Whether the numbers that a text `said` are the `true` ones as rounded to a `step`. It is `NA` if
# the text said none, and the check then does not count.
agrees <- function(said, true, step = 1) {
  if (length(said) == 0L) NA else isTRUE(all(abs(said - true) <= step / 2 + 1e-6))
}

# The number of each row's block, counting back from 0 for the one that ends on `end`.
blocks_back <- function(dates, end) {
  all <- sort(unique(dates))
  step <- min(diff(all))
  days <- as.double(end - dates)
  if (step < 28) days %/% 7 else round(days / 30.44)
}

count_checks <- function(text, table, end) {
  first <- min(table$date)
  table <- table[table$date <= end, ]
  totals <- tapply(table$cum_cases, table$region, function(x) tail(c(0, na.omit(x)), 1L))
  table <- table[!is.na(table$cases), ]
  back <- blocks_back(table$date, end)
  # The first week of days may be a part of one.
  whole <- max(back) - (grepl("by day", text) && first > end - 7 * max(back) - 6)
  sums <- vapply(0:whole, function(k) if (k %in% back) sum(table$cases[back == k]) else NA, 1)
  last <- tapply(table$cases[back == 0], table$region[back == 0], sum)
  people <- tapply(table[["population"]] %||% rep(NA, nrow(table)), table$region, tail, 1L)
  if (grepl("most cases per 100,000", text)) last <- 1e5 * last / people[names(last)]
  blocks_a_year <- if (grepl("by month", text)) 12 else 365.25 / 7
  highest <- max(sums[-1L], na.rm = TRUE)
  days <- seq_along(sums[-1L]) * if (blocks_a_year == 12) 365.25 / 12 else 7
  same_time <- na.omit(sums[-1L][days > 100 & (days + 15) %% 365.25 <= 30])
  ends <- seq(end, by = if (blocks_a_year == 12) "-1 month" else "-1 week", along.with = sums)
  old_peak <- max(sums[format(ends, "%Y") < format(end, "%Y")], na.rm = TRUE)
  as_reported <- !grepl("expected to end at|shared (out|evenly)", text)
  c(
    total = agrees(numbers(text, "^# reported cases"), sum(totals)),
    blocks = agrees(numbers(text, "had #, #, # and # reported"), rev(sums[1:4])),
    change = agrees(numbers(text, "a change of #%"), 100 * (sums[1L] / sums[2L] - 1)),
    if (as_reported) {
      c(
        highest = agrees(numbers(text, "highest before it [(]#"), highest),
        share = agrees(numbers(text, "is #% of the highest"), 100 * sums[1L] / highest),
        tiny = if (grepl("less than 1% of the highest", text)) sums[1L] / highest < 0.01,
        times = agrees(numbers(text, "is # times the highest before"), sums[1L] / highest, 0.1),
        old_peak = agrees(numbers(text, "of any earlier year [(]#[)]"), old_peak),
        usual = agrees(numbers(text, "had # cases, and at most #"), quantile(same_time, c(0.5, 1))),
        record = !grepl("highest level so far", text) || sums[1L] > highest,
        top = agrees(numbers(text, "most cases [^.]* were in .*? [(]#[)]"), max(last, na.rm = TRUE))
      )
    }
  )
}

# The checks that the sentences on the trend and the forecast agree with each other.
agreement_checks <- function(text) {
  growth <- numbers(text, "#% a \\w+ [(]95% interval #% to #%[)]")
  r <- numbers(text, "leads to # others [(].*? R; 95% interval # to #[)]")
  verdict <- verdict_of(text)
  days <- numbers(text, "(?:double|halve) in # day")
  block <- if (grepl("by month", text)) 30.44 else 7
  rates <- 100 * (2^(verdict * block / (days + c(-0.5, 0.5))) - 1)
  change <- numbers(text, "a change of #%")
  c(
    verdict = if (length(growth) > 0L) {
      if (verdict == 0) prod(growth[2:3]) <= 0 else all(verdict * growth > 0)
    },
    r = if (length(r) > 0L) all((r - 1) * growth >= 0),
    doubling = if (length(days) > 0L) agrees(growth[1L], mean(rates), abs(diff(rates)) + 2),
    last_change = !isTRUE(change * verdict < 0) || grepl("against the trend|holidays", text),
    warned = grepl("larger than those", text) == grepl("has done worse", text)
  )
}

verdict_of <- function(text) {
  grepl("Cases[^.]* (are|were) rising", text) - grepl("Cases[^.]* (are|were) falling", text)
}

# The trend and the forecast against the public functions, where no holiday, nowcast or silent
# region makes the report give those other data.
model_checks <- function(text, panel, end, holidays) {
  other_data <- grepl("holidays|expected to end at|leaves? out|shared (out|evenly)", text)
  if (other_data || !grepl("Expect about", text)) {
    return(NULL)
  }
  panel <- quietly(clean_panel(panel))
  panel <- panel[panel$date <= end, c("region", "date", "cases")]
  daily <- grepl("by day", text)
  total <- aggregate(cases ~ date, as.data.frame(panel), sum)
  total <- tail(cbind(region = "Total", total), if (daily) 100L else 26L)
  working <- replace(total, "cases", replace(total$cases, total$date %in% holidays, NA))
  smooth <- tail(quietly(reproduction_number(working, method = "smooth")), 1L)
  days <- if (grepl("by month", text)) 365.25 / 12 else 7
  said <- numbers(text, "Expect about # cases in the next \\w+ [(]90% interval # to #[)]")
  week <- if (daily) "week"
  ahead <- quietly(forecast_incidence(panel, 1L, c(0.05, 0.5, 0.95), period = week, by = "Total"))
  width <- diff(ahead$predicted[-2L])
  last <- tail(numbers(text, "# reported cases[.] The latest is"), 1L)
  further <- numbers(text, "[)], and # in the \\w+ \\w+ ahead")
  moves <- sign(trunc(((further + 1) / (last + 1) - 1) / 0.16))
  c(
    growth = agrees(numbers(text, "#% a \\w+ [(]95%"), 100 * expm1(days * smooth$growth_rate)),
    number = agrees(numbers(text, "leads to # others"), smooth$estimate, 0.01),
    # The two draw other paths, and the page has two digits.
    forecast = isTRUE(abs(said[1L] - ahead$predicted[2L]) <= 0.05 * (width + said[1L]) + 1),
    reconciled = if (isTRUE(moves != 0)) {
      explained <- grepl("The forecast (points|expects)|too few|departed|at zero", text)
      moves == verdict_of(text) || explained
    }
  )
}

# A panel as it stood at a date.
cut_at <- function(panel, date) {
  versions <- panel_spec(panel)$versions
  if (is.null(versions)) {
    return(panel[panel$date <= date, ])
  }
  quietly(epi_panel(versions[versions$as_of <= date + 4, ], as_of = "as_of", absent = "zero"))
}

is_christmas <- function(dates) {
  format(dates, "%m-%d") >= "12-22" | format(dates, "%m-%d") <= "01-04"
}

# Whether, in the final data, the block that ends on a date and the next had more cases than the two
# before them. Blocks at Christmas are passed over. It is `NA` at the end of the data.
final_direction <- function(panel, end) {
  back <- blocks_back(panel$date, end)
  monthly <- min(diff(sort(unique(panel$date)))) >= 28
  usable <- setdiff(sort(unique(back)), c(min(back), if (!monthly) back[is_christmas(panel$date)]))
  sum_of <- function(blocks) {
    if (length(blocks) == 2L) sum(panel$cases[back %in% blocks], na.rm = TRUE) else NA
  }
  sign(sum_of(tail(usable[usable <= 0], 2L)) - sum_of(head(usable[usable > 0], 2L)))
}

# The names of the checks that were made. One whose sentence was reworded would be missing here.
applied <- character()

check_file <- function(read) {
  panel <- read()
  dates <- sort(unique(panel$date))
  dates <- dates[dates >= min(dates) + 35 & dates > max(dates) - 3000][-(1:3)]
  christmas <- dates[is_christmas(dates)]
  spread <- function(x, n) x[unique(round(seq(1, length(x), length.out = min(n, length(x)))))]
  christmas <- if (length(christmas) > 0L) spread(christmas, 6L)
  cuts <- unique(c(spread(dates, 30L - length(christmas)), christmas))
  rows <- lapply(as.list(cuts), function(date) {
    known <- cut_at(panel, date)
    study <- quietly(inner$report_study(known, list(), NULL))
    text <- first_screen(study)
    checks <- suppressWarnings(c(
      count_checks(text, as.data.frame(known), study$end), agreement_checks(text),
      model_checks(text, known, study$end, study$holidays)
    ))
    checks <- checks[!is.na(checks)]
    applied <<- c(applied, names(checks))
    if (!all(checks)) message(date, " ", toString(names(which(!checks))), ": ", text)
    called <- verdict_of(text)
    final <- final_direction(panel, study$end)
    if (is.na(final)) called <- 0
    right <- called != 0 && called == final
    at_christmas <- date %in% christmas
    c(
      screens = 1, checks = length(checks), failed = sum(!checks), called = abs(called),
      right = right, called_christmas = at_christmas * abs(called),
      right_christmas = at_christmas * right
    )
  })
  Reduce(`+`, rows)
}

results <- do.call(rbind, lapply(readers, check_file))
options(width = 120)
print(rbind(results, all = colSums(results)))
print(table(applied))
