# With more regions than this, their small plots would make the page heavy.
most_sparklines <- 400L

# The section with a sortable table of all regions.
report_regions <- function(study) {
  if (length(study$index$regions) == 1L) leave_out("The data have only one region.")
  change <- study$growth$regions
  level <- latest_levels(study)
  cases <- change$blocks[nrow(change$blocks), ]
  arrows <- c(
    "<span class=\"falling\">&#9660;</span> ", "", "<span class=\"rising\">&#9650;</span> "
  )
  columns <- c(
    stats::setNames(list(sortable(cases, big_number)), paste("Cases, last", study$block)),
    if (level$rate) list("Per 100,000" = sortable(level$value, level$format)),
    list(Change = sortable(change$ratio, percent_change, before = arrows[change$trend + 2])),
    interval_columns(study),
    if (length(cases) <= most_sparklines) list(Course = sparklines(change$blocks))
  )
  cells <- do.call(paste0, unname(columns))
  rows <- paste0("<tr><td>", escape_html(one_line(study$names)), "</td>", cells, "</tr>")
  sorted_by <- c("Region", setdiff(names(columns), "Course"))
  headings <- sprintf("<th scope=\"col\"><button>%s</button></th>", sorted_by)
  blocks <- sum(rowSums(!is.na(change$blocks)) > 0L)
  c(
    html_text(say_clearest_rise(study), class = "finding"),
    html_text(
      "The change is on the ", study$block, " before, and an arrow marks one beyond the noise of ",
      "the counts. Small print gives the 95% interval of R and the 90% interval of the forecast, ",
      "where there are any. Select a heading to sort by it. ",
      if (!is.null(say_late(study))) "The last counts are nowcasts. ",
      if (is.character(study$numbers)) study$numbers
    ),
    "<div class=\"regions\"><table><thead><tr>", headings,
    if (!is.null(columns$Course)) {
      sprintf("<th scope=\"col\" class=\"course\">Last %d %ss</th>", blocks, study$block)
    },
    "</tr></thead><tbody>", rows[order(-level$value)], "</tbody></table></div>"
  )
}

# A sentence on the three rising regions whose change has the highest lower limit.
say_clearest_rise <- function(study) {
  change <- study$growth$regions
  rising <- which(change$trend == 1)
  if (length(rising) == 0L) {
    return(paste0("No region shows a clear rise on the ", study$block, " before."))
  }
  top <- utils::head(rising[order(-change$low[rising])], 3L)
  ratio <- change$ratio[top]
  rises <- ifelse(is.na(ratio), "", paste0(" (", percent_change(ratio), ")"))
  paste0("The clearest rise is in ", in_words(paste0(study$names[top], rises)), ".")
}

# The cells of R and of the forecast, as far as the study has them.
interval_columns <- function(study) {
  regions <- study$index$regions
  columns <- list()
  if (is.list(study$numbers)) {
    numbers <- take_rows(study$numbers$regions, match(regions, study$numbers$regions$region))
    # With fewer cases the estimate is mostly that of the other regions.
    estimate <- replace(numbers$estimate, numbers$level * study$width < 12, NA)
    limits <- numbers[c("conf.low", "conf.high")]
    columns$R <- sortable(estimate, function(x) big_number(x, 2L), limits)
  }
  if (is.list(study$outlook)) {
    ahead <- take_rows(study$outlook$regions, match(regions, study$outlook$regions$region))
    heading <- paste("Forecast, next", study$block)
    columns[[heading]] <- sortable(ahead$median, big_number, ahead[c("low", "high")])
  }
  columns
}

# Cells that show numbers in a `format` and sort by them, after the HTML `before` and with a list of
# two `limits` in small print.
sortable <- function(values, format, limits = NULL, before = "") {
  interval <- if (!is.null(limits)) {
    sprintf(" <small>%s&ndash;%s</small>", format(limits[[1L]]), format(limits[[2L]]))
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
