#' Methods for the effect of a measure
#'
#' These methods give the result of [policy_effect()] in words, as a table or as a plot.
#'
#' An estimate is the logarithm of the factor by which the measure multiplies transmission, so -0.22
#' is a factor of 0.8, or a fall of 20%. It compares the measure with no measure, or each tier with
#' the mildest. For a dose it is the effect of one unit. `print()` gives percentages, and for a dose
#' it gives the effect of the median change in the data.
#'
#' @section The plot:
#' The left panel is an event study. It shows the weekly cases of the regions that changed the
#' measure relative to those of the comparison regions, with the week before the change set to 0. If
#' the estimate is based on ends of the measure, that change is its end.
#' * The line *as observed* uses no controls. If it is not flat before the change, the two groups
#'   were already on different trends.
#' * The line *adjusted*, with its confidence band, uses the same controls as the estimate.
#'   It is 0 for the last three weeks before the change by construction, so only earlier weeks can
#'   show that the controls are inadequate.
#'
#' The right panel shows how much the two groups differed before the change, in incidence (or
#' cases), in growth over the last week, and in growth over the week before. The larger these
#' differences are, the more the estimate depends on the controls.
#'
#' @param x,object A result of [policy_effect()].
#' @param conf.level Number: the level of the confidence intervals. By default the `level` given to
#'   [policy_effect()].
#' @param conf.int Logical: whether to give the intervals.
#' @param exponentiate Logical: give multipliers in place of their logarithms.
#' @param ... Not used.
#' @return
#' * `tidy()`: a data frame of `term`, `method`, `estimate`, `std.error`, `statistic`, `p.value`,
#'   `conf.low`, `conf.high` and `recommended`. The method `"local projection"` is the recommended
#'   one, and is what `coef()`, `vcov()` and `confint()` give. `"fixed effects"` is for comparison.
#' * `glance()`: one row with `nobs` (the observations in the regression), `changes` (the starts or
#'   ends that were used), `changed` (the regions that made them), `compared` (the comparison
#'   regions), `fakes` (the placebo measures tried) and `fooled` (the share of those that were
#'   significant).
#' * `autoplot()`: a ggplot.
#' @examples
#' panel <- simulate_panel(regions = 20, seed = 1)
#' number <- match(panel$region, unique(panel$region))
#' panel$order <- number %% 2 == 0 & panel$date > min(panel$date) + 25 + 2 * number
#' tidy(policy_effect(panel, "order", fakes = 0), exponentiate = TRUE)
#' @name policy_methods
NULL

# The effects of a result's terms from those of its `steps`, by one method. Each tier's is the sum
# of the steps up to it, and has the degrees of freedom of the step with the fewest.
term_effects <- function(steps, x) {
  if (x$study$kind != "tiers") {
    return(steps[c("estimate", "covariance", "df")])
  }
  estimate <- cumsum(steps$estimate)
  sums <- lower.tri(steps$covariance, diag = TRUE)
  covariance <- sums %*% zero_missing(steps$covariance) %*% t(sums)
  known <- !is.na(estimate)
  list(
    estimate = estimate, covariance = pad_aliased(covariance[known, known, drop = FALSE], estimate),
    df = cummin(steps$df)
  )
}

#' @rdname policy_methods
#' @export
tidy.epi_policy_effect <- function(x, conf.int = TRUE, conf.level = x$level, # nolint: object_name.
                                   exponentiate = FALSE, ...) {
  warn_unused(...)
  level <- tidy_level(conf.int, conf.level)
  methods <- list("local projection" = x, "fixed effects" = x$fixed_effects)
  tables <- lapply(methods, function(steps) projection_table(term_effects(steps, x), level))
  table <- stack_frames(tables, "method")
  table$recommended <- table$method == names(tables)[1L]
  new_result(exponentiated(table[union("term", names(table))], exponentiate))
}

#' @rdname policy_methods
#' @export
glance.epi_policy_effect <- function(x, ...) {
  warn_unused(...)
  fooled <- if (x$fakes$tried > 0L) x$fakes$fooled / x$fakes$tried else NA_real_
  new_result(new_frame(c(
    list(nobs = x$evidence$rows), x$evidence[c("changes", "changed", "compared")],
    list(fakes = x$fakes$tried, fooled = fooled)
  )))
}

#' @export
coef.epi_policy_effect <- function(object, ...) {
  warn_unused(...)
  term_effects(object, object)$estimate
}

#' @export
vcov.epi_policy_effect <- function(object, ...) {
  warn_unused(...)
  term_effects(object, object)$covariance
}

#' @export
confint.epi_policy_effect <- function(object, parm, level = object$level, ...) {
  warn_unused(...)
  table <- tidy(object, conf.level = check_level(level))
  limits_matrix(take_rows(table, choose_terms(object, parm)), level)
}

#' @export
table_remarks.epi_policy_effect <- function(fit) {
  list(notes = c(
    "Logarithms of multipliers of transmission, with jackknife standard errors over regions.",
    if (is_fooled(fit)) "Too many placebo measures were significant: do not rely on these results."
  ), own_errors = TRUE)
}

#' @rdname policy_methods
#' @export
autoplot.epi_policy_effect <- function(object, ...) {
  warn_unused(...)
  unit <- period_name(object$study$period)
  titles <- c(
    paste0("Cases relative to comparison regions (%),\nby ", unit, "s since the change"),
    "Differences before the change\n(standard deviations)"
  )
  course <- object$course
  limits <- c("estimate", "conf.low", "conf.high")
  course[limits] <- 100 * expm1(course[limits])
  course$panel <- factor(titles[1L], titles)
  balance <- cbind(object$balance, panel = factor(titles[2L], titles), period = 1:3)
  ggplot2::ggplot(course, ggplot2::aes(.data$period)) +
    zero_line() +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = -0.5), course[1L, ],
      linetype = "dashed", colour = plot_colours[["guide"]]
    ) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      course[course$comparison != "as observed", ],
      fill = plot_colours[["band"]], alpha = 0.2, na.rm = TRUE
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$estimate, colour = .data$comparison), na.rm = TRUE) +
    ggplot2::geom_col(
      ggplot2::aes(y = .data$difference), balance,
      fill = plot_colours[["observed"]], width = 0.6, na.rm = TRUE
    ) +
    ggplot2::scale_x_continuous(breaks = course_breaks, labels = course_labels(balance$variable)) +
    ggplot2::scale_colour_manual(values = unname(plot_colours[c("observed", "line")])) +
    ggplot2::facet_wrap("panel", scales = "free") +
    ggplot2::labs(x = NULL, y = NULL, colour = NULL) +
    ggplot2::theme(legend.position = "bottom")
}

# The breaks of either panel of the plot, by its `limits`. Only the first has periods before 0.
course_breaks <- function(limits) {
  if (limits[1L] > 0) 1:3 else unique(round(pretty(limits)))
}

# A function that labels those breaks: the second panel's by its `variables`.
course_labels <- function(variables) {
  force(variables)
  function(breaks) if (identical(as.integer(breaks), 1:3)) sub(" ", "\n", variables) else breaks
}
