# The blocks from whose scatter the noise of weekly or monthly counts is estimated.
scatter_blocks <- 26L

# The `block_change()` of the `regions` and of their `total`, and which regions are `current`.
recent_growth <- function(study) {
  panel <- study$expected
  by_date <- function(x) {
    panel_matrix(panel, study$index, study$end, scatter_blocks * study$width, x)
  }
  counts <- by_date(panel$cases)
  # The total is of the regions that report in the last block, so that one that stops is no fall.
  current <- colSums(!is.na(utils::tail(counts, study$width))) > 0L
  total <- rowSums(counts[, current, drop = FALSE], na.rm = TRUE)
  total[rowSums(!is.na(counts)) == 0L] <- NA
  last_error <- function(errors) colSums(utils::tail(as.matrix(errors), study$width), na.rm = TRUE)
  list(
    regions = block_change(counts, study$width, last_error(by_date(count_errors(panel)))),
    total = block_change(cbind(total), study$width, last_error(count_errors(study$expected_total))),
    current = current
  )
}

# Sum dates-by-regions counts into `blocks` of `width` dates, and give the `ratio` of the last two,
# its 95% limits `low` and `high`, and the `trend`: 1 for a clear rise, -1 for a clear fall, or 0.
# The noise of days is their scatter around the same weekdays a week before, and that of longer
# periods comes from the median absolute second difference of the logarithms. It is at least Poisson
# noise. A last block that was nowcast adds its standard `error`.
block_change <- function(counts, width, error = 0) {
  blocks <- unname(rowsum(counts, (seq_len(nrow(counts)) - 1L) %/% width))
  now <- blocks[nrow(blocks), ]
  before <- blocks[nrow(blocks) - 1L, ]
  ratio <- (now + 0.5) / (before + 0.5)
  variance <- 1 / (now + 0.5) + 1 / (before + 0.5)
  if (width > 1L) {
    days <- utils::tail(counts, 2L * width)
    gaps <- days[-seq_len(width), , drop = FALSE] -
      days[seq_len(width), , drop = FALSE] * by_column(ratio, width)
    scatter <- colSums(gaps^2) * width / (width - 1) / (now + 0.5)^2
    df <- width - 1
  } else {
    second_differences <- abs(diff(log(blocks + 0.5), differences = 2L))
    typical <- apply(second_differences, 2L, stats::median, na.rm = TRUE)
    scatter <- (typical / stats::qnorm(0.75))^2 / 3
    df <- pmax(colSums(!is.na(second_differences)) / 2, 1)
  }
  poisson_margin <- stats::qnorm(0.975) * sqrt(variance)
  margin <- pmax(stats::qt(0.975, df) * sqrt(zero_missing(scatter)), poisson_margin)
  margin <- sqrt(margin^2 + (stats::qnorm(0.975) * unname(error) / (now + 0.5))^2)
  low <- ratio * exp(-margin)
  high <- ratio * exp(margin)
  list(
    blocks = blocks, ratio = ifelse(before > 0, now / before, NA), low = low, high = high,
    trend = zero_missing((low > 1) - (high < 1))
  )
}

# The last reproduction number of each region, and then of all together.
latest_numbers <- function(study) {
  if (is.null(study$generation) && !study$covid && study$unit != "day") {
    leave_out("R needs the disease's generation interval, which was not given.")
  }
  generation <- study$generation %||% eval(formals(reproduction_number)$generation)
  last <- function(panel) {
    recent <- latest_rows(panel, study, if (study$unit == "day") 100 else 26)
    numbers <- silently(reproduction_number(recent, generation, method = "smooth"))
    take_rows(numbers, numbers$date == study$end)
  }
  list(regions = last(study$expected), total = last(study$expected_total))
}

# A ratio as a change in per cent, with its sign.
percent_change <- function(ratio) {
  change <- round(100 * (ratio - 1))
  paste0(c("\u2212", "", "+")[sign(change) + 2], big_number(abs(change)), "%")
}

# Two paragraphs on whether cases are growing, and how fast.
say_growth <- function(study) {
  total <- study$growth$total
  blocks <- stats::na.omit(utils::tail(c(total$blocks), 4L))
  if (is.na(total$low)) {
    return(html_text("The data are too short to compare one ", study$block, " with another."))
  }
  steady <- length(blocks) == 4L && abs(sum(sign(diff(blocks)))) == 3L
  verdict <- if (total$trend != 0) {
    c("are falling", "", "are rising")[total$trend + 2]
  } else if (steady) {
    direction <- if (blocks[4L] > blocks[1L]) "risen" else "fallen"
    paste0("have ", direction, " three ", study$block, "s running")
  } else {
    "show no clear rise or fall"
  }
  change <- if (!is.na(total$ratio)) {
    paste0(
      "The last change is ", percent_change(total$ratio), " (95% interval ",
      percent_change(total$low), " to ", percent_change(total$high), ")",
      say_doubling(total, study), ". "
    )
  }
  late <- say_late(study)
  had <- if (is.null(late)) "had " else "are expected to have "
  figures <- html_text(
    "The last ", length(blocks), " ", study$block, "s ", had, in_words(big_number(blocks)),
    " cases. ", late, change, say_number(study)
  )
  c(html_text("Cases", in_place(study), " ", verdict, ".", class = "finding"), figures)
}

# A sentence on how complete the last block is, if any of the last four was nowcast; otherwise
# `NULL`.
say_late <- function(study) {
  recent <- latest_rows(study$expected, study, 4L * study$width)
  if (any(recent$cases != reported_counts(recent), na.rm = TRUE)) {
    last <- latest_rows(recent, study, study$width)
    paste0(
      "That is a nowcast, as reports are still coming in: so far the last ", study$block, " has ",
      big_number(sum(reported_counts(last), na.rm = TRUE)), ". "
    )
  }
}

# A clause on the time to double or halve, if the `total` has a clear trend and it is under 90 days.
say_doubling <- function(total, study) {
  days <- abs(log(2) / log(total$ratio)) * study$width * study$index$period
  if (total$trend != 0 && days > 0 && days < 90) {
    verb <- if (total$trend > 0) "double" else "halve"
    paste(", at which cases", verb, "in", round(days), "days")
  }
}

# A sentence on the reproduction number of all regions together, if there is one.
say_number <- function(study) {
  total <- if (is.list(study$numbers)) study$numbers$total
  if (isTRUE(!is.na(total$estimate))) {
    assumed <- is.null(study$generation) && !study$covid
    sprintf(
      "Each case leads to %.2f others (R; %.2f to %.2f)%s.", total$estimate, total$conf.low,
      total$conf.high, if (assumed) ", if the disease spreads as fast as COVID-19" else ""
    )
  }
}

# A paragraph on how many regions rise and fall, and on the three with the most cases.
say_where <- function(study) {
  change <- study$growth$regions
  level <- latest_levels(study)
  top <- utils::head(order(-level$value, na.last = NA), 3L)
  top <- top[level$value[top] > 0]
  count <- function(trend) {
    if (any(change$trend == trend)) big_number(sum(change$trend == trend)) else "none"
  }
  highest <- in_words(paste0(study$names[top], " (", level$format(level$value[top]), ")"))
  html_text(
    "Of ", big_number(sum(!is.na(change$low))), " regions",
    if (anyNA(change$low)) " with recent reports",
    ", cases are clearly rising in ", count(1), " and clearly falling in ", count(-1), ". ",
    if (length(top) > 0L) {
      paste0(
        "The last ", study$block, if (is.null(say_late(study))) " had" else " is expected to have",
        " the most ", level$name, " in ", highest, "."
      )
    }
  )
}

# Each region's last block as a `value`, per 100,000 if most have a population; its `name` and
# `format`.
latest_levels <- function(study) {
  blocks <- study$growth$regions$blocks
  cases <- blocks[nrow(blocks), ]
  people <- study$panel[["population"]][study$index$last] %||% NA
  if (mean(!is.na(people) & people >= pmax(cases, 1, na.rm = TRUE)) <= 0.5) {
    return(list(value = cases, name = "cases", format = big_number, rate = FALSE))
  }
  rate <- 1e5 * cases / people
  decimals <- as.integer(max(rate, 0, na.rm = TRUE) < 100)
  list(
    value = rate, name = "cases per 100,000", format = function(x) big_number(x, decimals),
    rate = TRUE
  )
}
