#' Methods for the effect of a measure
#'
#' An estimate is the logarithm of the multiplier of transmission: for the measure against none, for
#' one unit of a dose, or for each tier against the mildest.
#'
#' The plot's first panel shows how the cases of the regions that changed the measure went against
#' the others', from the week before the change. *As observed*, a line that is not flat before the
#' change means that the regions were not alike. *In the same state* is the comparison that the
#' estimate rests on. It is flat in the last weeks before the change by construction. The second
#' panel shows how far the regions differed, which the controls must make up for.
#'
#' @param x,object A result of [policy_effect()].
#' @param conf.level Number: the level of the intervals. By default that of the call.
#' @param conf.int Logical: whether to give the intervals.
#' @param exponentiate Logical: give multipliers in place of their logarithms.
#' @param ... Not used.
#' @return `tidy()`: a data frame of `term`, `method`, `estimate`, `std.error`, `statistic`,
#'   `p.value`, `conf.low`, `conf.high` and whether the method is `recommended`. `coef()`, `vcov()`
#'   and `confint()` are those of the recommended one. `glance()`: one row with the rows compared
#'   (`nobs`), the `changes` of the measure, the regions that `changed` it and that were `compared`,
#'   and the `fakes` tried and the share of them by which it was `fooled`. `autoplot()`: a ggplot.
#' @examples
#' panel <- simulate_panel(regions = 20, seed = 1)
#' number <- match(panel$region, unique(panel$region))
#' panel$order <- number %% 2 == 0 & panel$date > min(panel$date) + 25 + 2 * number
#' tidy(policy_effect(panel, "order", fakes = 0), exponentiate = TRUE)
#' @name policy_methods
NULL

# The effects of a result's terms from those of its `steps`, by one method. Each tier's is the sum
# of the steps up to it, and has the degrees of freedom of the least known of them.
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
  tables <- lapply(methods, function(steps) {
    effect <- term_effects(steps, x)
    wald_table(NULL, level, effect$estimate, sqrt(diag(effect$covariance)), effect$df)
  })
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
    "Logarithms of multipliers of transmission, with jackknife errors over regions.",
    if (is_fooled(fit)) "Too many fake measures were significant: do not rely on these errors."
  ), own_errors = TRUE)
}

#' @rdname policy_methods
#' @export
autoplot.epi_policy_effect <- function(object, ...) {
  warn_unused(...)
  unit <- period_name(object$study$period)
  titles <- c(
    paste0("Cases against the other regions (%),\nby ", unit, "s since the change"),
    "How the regions differed before\n(standard deviations)"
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
