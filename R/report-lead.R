# The first screen.
# `study`: Environment from `report_study()`.
report_lead <- function(study) {
  several <- length(study$index$regions) > 1L
  answers <- list(
    "Now" = html_part(say_growth(study), "The trend"), "Where" = if (several) say_where(study),
    "Next" = html_part(say_outlook(study), "The forecast"),
    "Track record" = html_part(say_record(study), "The check on past forecasts"),
    "Take care" = say_care(study)
  )
  answers <- answers[lengths(answers) > 0L]
  c(
    say_about(study), "<dl class=\"answers\">",
    unlist(
      Map(
        function(name, text) c(paste0("<dt>", name, "</dt><dd>"), text, "</dd>"), names(answers),
        answers
      ),
      use.names = FALSE
    ),
    "</dl>", "<div class=\"pair\">", html_part(figure_total(study), "The figure"),
    if (several) html_part(figure_places(study), "The map"), "</div>"
  )
}

say_about <- function(study) {
  totals <- last_totals(study$panel)
  regions <- length(study$index$regions)
  deaths <- if (!all(is.na(totals$deaths))) sum(totals$deaths, na.rm = TRUE)
  html_text(
    big_number(sum(totals$cases, na.rm = TRUE)), " reported cases",
    if (!is.null(deaths)) paste(" and", big_number(deaths), "deaths"),
    if (regions == 1L) {
      in_place(study)
    } else {
      paste0(
        " in ", big_number(regions), " regions",
        if (!is.null(study$place)) paste(" of", study$place)
      )
    },
    ", by ", study$unit, " from ", day_name(min(study$panel$date), study), " to ",
    day_name(study$end, study), ".",
    if (!is.null(study$source)) paste0(" Data: ", study$source, "."),
    class = "about"
  )
}

# " in Italy", or nothing if the place has no name.
in_place <- function(study) {
  if (!is.null(study$place)) paste(" in", study$place)
}

# A date in English, whatever the locale; of a monthly panel, its month.
day_name <- function(date, study) {
  parts <- as.POSIXlt(date)
  paste0(
    if (!is_monthly(study$index$period)) paste0(parts$mday, " "), month.name[parts$mon + 1L], " ",
    1900L + parts$year
  )
}

# "a, b and c".
in_words <- function(items) {
  n <- length(items)
  if (n < 2L) items else paste(toString(items[-n]), "and", items[n])
}

# The cases of all regions together, with their forecast.
figure_total <- function(study) {
  daily <- study$width > 1L
  total <- study$total
  total$level <- total$cases
  if (daily) total$level <- rowSums(formula_lag(panel_clock(total))(total$cases, 0:6))
  total <- take_rows(
    latest_rows(total, study, if (daily) 182 else if (study$unit == "week") 156 else 60), TRUE
  )
  total <- take_rows(total, !is.na(total$level))
  if (nrow(total) < 2L) leave_out("The data are too short.")
  ahead <- if (is.list(study$outlook)) {
    last <- total$level[nrow(total)]
    rbind(
      new_frame(list(date = study$end, low = last, median = last, high = last)), study$outlook$total
    )
  }
  plot <- ggplot2::ggplot(total, ggplot2::aes(.data$date)) +
    ggplot2::geom_area(
      ggplot2::aes(y = .data$level), fill = "grey88", colour = "grey25", linewidth = 0.5
    ) +
    (if (!is.null(ahead)) list(
      ggplot2::geom_ribbon(
        ggplot2::aes(ymin = .data$low, ymax = .data$high), ahead, fill = plot_colours[["band"]],
        alpha = 0.3
      ),
      ggplot2::geom_line(
        ggplot2::aes(y = .data$median), ahead, colour = plot_colours[["line"]], linewidth = 0.8
      )
    )) +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = NULL, y = NULL)
  html_figure(plot, paste0(
    "Cases ", if (daily) "in the 7 days to each date" else paste("by", study$unit),
    if (!is.null(ahead)) ", and the forecast (90% band)"
  ))
}

# A map of the last block or, where there is no map, bars of the highest regions.
figure_places <- function(study) {
  level <- latest_levels(study)
  values <- stats::setNames(level$value, study$index$regions)
  caption <- paste0(sub("^c", "C", level$name), " in the last ", study$block)
  shapes <- study$shapes
  if (is.null(shapes) && !is_italian(names(values)) &&
    !is.null(find_coordinates(names(study$panel)))) {
    shapes <- study$panel
  }
  map <- or_reason(map_regions(values, shapes = shapes))
  if (!is.character(map)) {
    if (!is.null(map$labels$caption)) {
      map$labels$caption <- paste(strwrap(map$labels$caption, 70L), collapse = "\n")
    }
    return(html_figure(map + ggplot2::labs(fill = NULL), caption, themed = FALSE))
  }
  if (!is.null(study$shapes)) leave_out(map)
  top <- utils::head(order(-values, na.last = NA), 16L)
  bars <- new_frame(
    list(
      name = factor(top, rev(top), rev(strtrim(study$names[top], 28L))), value = unname(values[top])
    )
  )
  plot <- ggplot2::ggplot(bars, ggplot2::aes(.data$value, .data$name)) +
    ggplot2::geom_col(fill = plot_colours[["band"]]) +
    ggplot2::scale_x_continuous(labels = axis_numbers) +
    ggplot2::labs(x = NULL, y = NULL)
  html_figure(
    plot,
    paste0(
      caption, if (length(top) < length(values)) paste(": the highest", length(top), "regions")
    )
  )
}
