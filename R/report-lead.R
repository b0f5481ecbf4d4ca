# The first screen: any doubts, up to six answers and two figures.
report_lead <- function(study) {
  several <- length(study$index$regions) > 1L
  answers <- list(
    "Now" = say_growth(study), "Level" = say_level(study), "Where" = if (several) say_where(study),
    "Next" = html_part(say_outlook(study), "The forecast"),
    "Track record" = html_part(say_record(study), "The check on past forecasts"),
    "Take care" = say_care(study)
  )
  answers <- answers[lengths(answers) > 0L]
  terms <- paste0("<dt>", names(answers), "</dt><dd>")
  entries <- unlist(Map(c, terms, answers, "</dd>"), use.names = FALSE)
  c(
    say_doubts(study), say_about(study), "<dl class=\"answers\">", entries, "</dl>",
    "<div class=\"pair\">", html_part(figure_total(study), "The figure"),
    if (several) html_part(figure_places(study), "The map"), "</div>"
  )
}

# A box with the doubts that could change the answers, if there are any.
say_doubts <- function(study) {
  if (length(study$doubts) > 0L) {
    c(
      "<div class=\"doubts\" role=\"alert\">",
      html_text("Check these warnings before you rely on this page.", class = "finding"),
      vapply(study$doubts, html_message, "", USE.NAMES = FALSE), "</div>"
    )
  }
}

# A sentence on which of the source's columns the cases are, if the panel remembers it.
say_counted <- function(spec, differenced) {
  counted <- spec$columns$column[spec$columns$role %in% c("cases", "cum_cases")]
  columns <- if (length(counted) > 0L) {
    quoted <- in_words(paste0("\u201c", counted, "\u201d"), most = 3L)
    paste(if (length(counted) > 1L) "the columns" else "the column", quoted)
  } else if (!is.null(spec$arguments[["columns"]])) {
    "a column for each region"
  }
  totals <- if (differenced || isTRUE(spec$arguments$cumulative)) ", read as running totals"
  if (!is.null(columns)) paste0(" The cases are from ", columns, totals, ".")
}

# A paragraph on the totals, regions, dates and source of the data.
say_about <- function(study) {
  totals <- study$published_totals
  regions <- length(study$index$regions)
  deaths <- if (!all(is.na(totals$deaths))) sum(totals$deaths, na.rm = TRUE)
  of_place <- if (!is.null(study$place)) paste(" of", study$place)
  in_regions <- paste0(" in ", big_number(regions), " regions", of_place)
  html_text(
    big_number(sum(totals$cases, na.rm = TRUE)), " reported cases",
    if (!is.null(deaths)) paste(" and", big_number(deaths), "deaths"),
    if (regions == 1L) in_place(study) else in_regions,
    ", by ", study$unit, " from ", day_name(min(study$panel$date), study), " to ",
    day_name(study$end, study), ".",
    if (!is.null(study$source)) paste0(" Data: ", study$source, "."),
    say_counted(study$spec, is_differenced(study)),
    class = "about"
  )
}

# " in Italy", or nothing if the place has no name.
in_place <- function(study) {
  if (!is.null(study$place)) paste(" in", study$place)
}

# " in the 24 regions with the most cases", or nothing if all regions are shown.
in_largest <- function(study) {
  shown <- length(study$shown)
  if (shown < length(study$names)) paste(" in the", shown, "regions with the most cases")
}

# A date in English, whatever the locale; of a monthly panel, its month.
day_name <- function(date, study) {
  parts <- as.POSIXlt(date)
  day <- if (!is_monthly(study$index$period)) paste0(parts$mday, " ")
  paste0(day, month.name[parts$mon + 1L], " ", 1900L + parts$year)
}

# Items for a sentence, as "a, b and c", or beyond the `most` as "a, b, c and 2 more". Unlike
# `some_of()`, it separates items such as "Cook, Illinois" by semicolons.
in_words <- function(items, most = Inf) {
  rest <- length(items) - most
  items <- c(unname(utils::head(items, most)), if (rest > 0) paste(big_number(rest), "more"))
  n <- length(items)
  if (n < 2L) {
    return(items)
  }
  commas <- any(grepl(", ", items, fixed = TRUE))
  first <- paste(items[-n], collapse = if (commas) "; " else ", ")
  paste0(first, if (commas) ";", " and ", items[n])
}

# The figure of the cases of all regions together, with their forecast.
figure_total <- function(study) {
  daily <- study$width > 1L
  total <- study$expected_total
  total$level <- total$cases
  if (daily) total$level <- rowSums(formula_lag(panel_clock(total))(total$cases, 0:6))
  total <- latest_rows(total, study, if (daily) 182 else if (study$unit == "week") 156 else 60)
  total <- take_rows(total, !is.na(total$level))
  if (nrow(total) < 2L) leave_out("The series is too short.")
  ahead <- if (is.list(study$outlook)) outlook_layers(study, total$level[nrow(total)])
  level <- ggplot2::aes(y = .data$level)
  plot <- ggplot2::ggplot(total, ggplot2::aes(.data$date)) +
    ggplot2::geom_area(level, fill = "grey88", colour = "grey25", linewidth = 0.5) +
    ahead +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = NULL, y = NULL)
  counted <- if (daily) "in the 7 days to each date" else paste("by", study$unit)
  if (study$blocks$nowcast) counted <- paste(counted, "(the latest are nowcasts)")
  forecast <- if (!is.null(ahead)) ", and the forecast with its 90% interval"
  html_figure(plot, paste0("Cases ", counted, forecast))
}

# The band and the median of the total's forecast, drawn on from the `last` level.
outlook_layers <- function(study, last) {
  start <- new_frame(list(date = study$end, low = last, median = last, high = last))
  ahead <- rbind(start, study$outlook$total)
  band <- ggplot2::aes(ymin = .data$low, ymax = .data$high)
  median <- ggplot2::aes(y = .data$median)
  list(
    ggplot2::geom_ribbon(band, ahead, fill = plot_colours[["band"]], alpha = 0.3),
    ggplot2::geom_line(median, ahead, colour = plot_colours[["line"]], linewidth = 0.8)
  )
}

# A map of the last block or, where there is no map, bars of the highest regions.
figure_places <- function(study) {
  level <- latest_levels(study)
  values <- stats::setNames(level$value, study$index$regions)
  caption <- paste0(sub("^c", "C", level$name), " in the last ", study$block)
  shapes <- study$shapes
  located <- !is.null(find_coordinates(names(study$panel)))
  if (is.null(shapes) && !is_italian(names(values)) && located) shapes <- study$panel
  map <- or_reason(map_regions(values, shapes = shapes))
  if (!is.character(map)) {
    if (!is.null(map$labels$caption)) {
      map$labels$caption <- paste(strwrap(map$labels$caption, 70L), collapse = "\n")
    }
    return(html_figure(map + ggplot2::labs(fill = NULL), caption, themed = FALSE))
  }
  if (!is.null(study$shapes)) leave_out(map)
  top <- utils::head(order(-values, na.last = NA), min(max(sum(values > 0, na.rm = TRUE), 2L), 16L))
  labels <- factor(top, rev(top), rev(strtrim(study$names[top], 28L)))
  bars <- new_frame(list(name = labels, value = unname(values[top])))
  plot <- ggplot2::ggplot(bars, ggplot2::aes(.data$value, .data$name)) +
    ggplot2::geom_col(fill = plot_colours[["band"]]) +
    ggplot2::scale_x_continuous(labels = axis_numbers) +
    ggplot2::labs(x = NULL, y = NULL)
  omitted <- if (length(top) < length(values)) paste(": the", length(top), "highest regions")
  html_figure(plot, paste0(caption, omitted))
}
