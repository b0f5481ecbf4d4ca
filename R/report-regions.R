# With more regions than this, their small plots would make the page heavy.
most_sparklines <- 400L

# The section with a sortable table of all regions.
report_regions <- function(study) {
  if (length(study$index$regions) == 1L) leave_out("The data have only one region.")
  level <- latest_levels(study)
  blocks <- utils::tail(study$blocks$expected, 26L)
  cases <- sortable(study$levels$regions$now, big_number)
  columns <- c(
    stats::setNames(list(cases), paste("Last", study$block)),
    if (level$rate) list("Per 100,000" = sortable(level$value, level$format)),
    level_columns(study), trend_columns(study), forecast_column(study),
    if (ncol(blocks) <= most_sparklines) list(Course = sparklines(blocks))
  )
  cells <- do.call(paste0, unname(columns))
  rows <- paste0("<tr><td>", escape_html(one_line(study$names)), "</td>", cells, "</tr>")
  sorted_by <- c("Region", setdiff(names(columns), "Course"))
  headings <- sprintf("<th scope=\"col\"><button>%s</button></th>", sorted_by)
  blocks <- sum(cumsum(rowSums(!is.na(blocks))) > 0L)
  c(
    html_text(say_clearest_rise(study), class = "finding"),
    explain_columns(names(columns), study),
    "<div class=\"regions\"><table><thead><tr>", headings,
    if (!is.null(columns$Course)) {
      sprintf("<th scope=\"col\" class=\"course\">Last %d %ss</th>", blocks, study$block)
    },
    "</tr></thead><tbody>", rows[order(-level$value)], "</tbody></table></div>"
  )
}

# A paragraph on those of the table's `columns` that need explaining.
explain_columns <- function(columns, study) {
  block <- study$block
  html_text(
    "\"Of peak\" is the last ", block, "'s count as a percentage of the region's highest earlier ",
    "count. ",
    if ("Of usual" %in% columns) {
      "\"Of usual\" compares it with the median at this time of earlier years, unless that is 0. "
    },
    if ("Trend" %in% columns) {
      paste0(
        "\"Trend\" is the estimated change per ", block, ", in regions with enough cases. It has ",
        "an arrow if its 95% interval excludes zero. "
      )
    },
    if ("R" %in% columns) "R is the reproduction number, with its 95% interval in small print. ",
    if ("Trend" %in% columns && !"R" %in% columns) {
      "The reproduction number is not shown, as the disease's generation interval was not given. "
    },
    if (paste("Next", block) %in% columns) {
      paste0("\"Next ", block, "\" is the forecast, with its 90% interval in small print. ")
    },
    if (study$blocks$nowcast) "The last counts are nowcasts, which allow for late reports. ",
    "Select a heading to sort by it."
  )
}

# A sentence on the three rising regions whose growth has the highest lower limit.
say_clearest_rise <- function(study) {
  directions <- region_trends(study)
  if (all(is.na(directions))) {
    return(say_no_trends(study))
  }
  rising <- which(directions == 1)
  past <- is_holiday(study)
  if (length(rising) == 0L) {
    return(paste("Cases", if (past) "were" else "are", "not clearly rising in any region."))
  }
  trends <- study$trends$regions
  top <- utils::head(rising[order(-trends$low[rising])], 3L)
  rates <- paste(percent_change(trends$ratio[top], clear = TRUE), "a", study$block)
  opening <- if (past) "Before the holidays, the clearest rise was" else "The clearest rise is"
  paste0(opening, " in ", in_words(paste0(study$names[top], " (", rates, ")")), ".")
}

# The cells that set each region's last block against its highest, and against earlier years.
level_columns <- function(study) {
  levels <- study$levels$regions
  against <- function(figure) {
    percent <- ifelse(figure > 0, 100 * levels$now / figure, NA)
    sortable(percent, function(x) percent_of(x / 100, "&lt;"))
  }
  c(
    list("Of peak" = against(levels$highest)),
    if (any(levels$usual > 0, na.rm = TRUE)) list("Of usual" = against(levels$usual))
  )
}

# The cells of the trend and of R, as far as the study has them.
trend_columns <- function(study) {
  if (all(is.na(region_trends(study)))) {
    return(NULL)
  }
  trends <- study$trends$regions
  arrows <- c(
    "<span class=\"falling\">&#9660;</span>", "", "<span class=\"rising\">&#9650;</span>"
  )
  limits <- trends[c("conf.low", "conf.high")]
  numbers <- sortable(trends$estimate, function(x) big_number(x, 2L), limits)
  changes <- function(x) percent_change(x, clear = trends$trend != 0)
  c(
    list(Trend = sortable(trends$ratio, changes, before = arrows[trends$trend + 2])),
    if (has_generation(study)) list(R = numbers)
  )
}

# The cells of the forecast, if the study has one.
forecast_column <- function(study) {
  if (is.list(study$outlook)) {
    regions <- study$outlook$regions
    ahead <- take_rows(regions, match(study$index$regions, regions$region))
    cells <- sortable(ahead$median, big_number, ahead[c("low", "high")])
    stats::setNames(list(cells), paste("Next", study$block))
  }
}

# Cells that show numbers in a `format` and sort by them, after the HTML `before` and with a list of
# two `limits` in small print.
sortable <- function(values, format, limits = NULL, before = "") {
  interval <- if (!is.null(limits)) {
    sprintf(" <small>%s&ndash;<wbr>%s</small>", format(limits[[1L]]), format(limits[[2L]]))
  }
  opening <- sprintf("<td data-value=\"%.8g\">", values)
  cells <- paste0(opening, before, format(values), interval, "</td>")
  replace(cells, is.na(values), "<td></td>")
}

# A cell with a small line for each column of `blocks`, on a scale of its own from 0.
sparklines <- function(blocks) {
  blocks <- blocks[cumsum(rowSums(!is.na(blocks))) > 0L, , drop = FALSE]
  points <- vapply(seq_len(ncol(blocks)), function(region) {
    y <- blocks[, region]
    x <- round(100 * (seq_along(y) - 1) / max(length(y) - 1, 1))
    paste(paste0(x, ",", round(17 - 16 * y / max(y, 1, na.rm = TRUE)))[!is.na(y)], collapse = " ")
  }, "")
  sprintf(
    "<td class=\"course\"><svg viewBox=\"0 0 100 18\" aria-hidden=\"true\">%s</svg></td>",
    sprintf("<polyline points=\"%s\"/>", points)
  )
}
