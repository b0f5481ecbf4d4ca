# Rows that a source leaves out, which may be zeros or unknown.

# Give every region a row for each date of the panel, with no new counts where it had none. The
# panel goes on to the date `until`, if that is given.
fill_absent <- function(data, call, until = NULL) {
  index <- panel_index(data)
  dates <- sort(unique(data$date))
  weekly <- length(dates) > 2L && all(diff(unclass(dates)) %% 7 == 0)
  period <- calendar_period(dates, if (weekly) 7 else 1)
  n <- floor(periods_between(dates[1L], max(dates, until), period)) + 1
  check_cells(length(index$regions), n, call)
  region <- rep(seq_along(index$regions), index$size)
  source <- rep(NA_integer_, n * length(index$regions))
  source[(region - 1) * n + periods_between(dates[1L], data$date, period) + 1] <- seq_along(region)
  added <- is.na(source)
  first <- rep(index$first, each = n)
  latest <- cummax(replace(source, added, 0L))
  early <- latest < first
  filled <- take_rows(data, pmax(latest, first))
  filled$date <- rep(add_periods(dates[1L], seq_len(n) - 1, period), length(index$regions))
  for (column in setdiff(names(data), c("region", "date", "population", total_columns))) {
    if (column %in% count_columns) {
      filled[c(column, paste0("cum_", column))] <- zero_absent(filled, column, added, early)
    } else if (!is_regional(data[[column]], index)) {
      filled[[column]][added] <- NA
    }
  }
  filled
}

# A count's new values and totals, with zeros in the `added` rows. In `filled` each of those is a
# copy of the row before, or of its region's first if it is `early`, before that one.
zero_absent <- function(filled, column, added, early) {
  new <- filled[[column]]
  total <- filled[[paste0("cum_", column)]]
  if (all(is.na(total))) {
    return(list(new, total))
  }
  # A first total is new if the dates before it had none.
  opening <- which(!early & c(FALSE, early[-length(early)]) & is.na(new))
  new[opening] <- total[opening]
  total[early] <- zero_missing(total - new)[early]
  list(replace(new, added, 0), total)
}

# What shows that a table lists only the dates with cases, or `NULL` if it has a zero. `early` are
# the last rows of regions that stop before the table does, and `gaps` the small counts that a gap
# follows. It is `evident` if most counts are small, and most dates within the regions have no row.
omitted_zeros <- function(panel, index) {
  least <- known_range(panel$cases)[1L]
  if (least <= 0 || least == Inf) {
    return(NULL)
  }
  ends <- panel$date[index$last]
  spans <- periods_between(panel$date[index$first], ends, index$period) + 1
  sparse <- least == 1 && nrow(panel) < sum(spans) / 2 && length(ends) > 1L
  list(
    early = index$last[periods_between(ends, max(ends), index$period) >= 1],
    # Large counts do not fall to zero for a day.
    gaps = if (any(spans > index$size)) which(period_gaps(panel, index) > 1 & panel$cases < 10),
    evident = sparse && panel_unit(panel) == "count" && stats::median(panel$cases, TRUE) < 5
  )
}

# Say when a table without any zero leaves out dates.
signal_absent <- function(panel, index) {
  found <- omitted_zeros(panel, index)
  stops <- length(found$early) > 0L
  if (stops || length(found$gaps) >= 3L) {
    inform_epi(c(
      "No row has 0 cases, and rows {if (stops) 'stop early' else 'are left out'} after
       {name_rows(panel, if (stops) found$early else found$gaps)}.",
      i = "If a date without a row had no cases, set {advise(absent = 'zero')}."
    ))
  }
}
