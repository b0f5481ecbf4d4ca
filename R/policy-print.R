# The answer of `policy_effect()` in words.

#' @rdname policy_methods
#' @export
print.epi_policy_effect <- function(x, ...) {
  warn_unused(...)
  table <- tidy(x)
  limits <- c("estimate", "conf.low", "conf.high")
  if (x$study$kind == "dose") table[limits] <- table[limits] * x$evidence$step
  own <- take_rows(table, table$recommended)
  paragraphs <- c(
    paste(say_effects(own, x), collapse = " "), say_evidence(x),
    say_fixed_effects(take_rows(table, !table$recommended), own, x), say_fakes(x),
    say_assumptions(x)
  )
  writeLines(strwrap(paste(one_line(paragraphs), collapse = "\n\n")))
  invisible(x)
}

# The change in per cent that the logarithm of a multiplier stands for, such as "-12%".
effect_percent <- function(estimate) {
  percent <- 100 * expm1(estimate)
  digits <- ifelse(abs(percent) < 9.5, pmin(1 - floor(log10(abs(percent) + 1e-9)), 6), 0)
  sprintf("%+.*f%%", as.integer(zero_missing(digits)), percent)
}

# "-12% (95% confidence interval -20% to -3.1%)" for each row of a table from `tidy()`.
change_with_interval <- function(table, level) {
  sprintf(
    "%s (%s%% confidence interval %s to %s)", effect_percent(table$estimate), 100 * level,
    effect_percent(table$conf.low), effect_percent(table$conf.high)
  )
}

# What each term of a result is the effect of.
term_subjects <- function(x) {
  study <- x$study
  switch(study$kind,
    switch = paste("With", study$policy, "in force"),
    dose = paste0("For a typical rise of ", code_text(x$evidence$step), " in ", study$policy),
    tiers = paste("With", study$policy, "at", study$tiers[-1L], "rather than", study$tiers[1L])
  )
}

# A sentence or two on the effect of each term, from the recommended rows of `tidy()`.
say_effects <- function(table, x) {
  unclear <- table$conf.low <= 0 & table$conf.high >= 0
  ifelse(is.na(table$estimate),
    paste0(term_subjects(x), ", the change in transmission could not be estimated."),
    paste0(
      term_subjects(x), ", transmission changed by ", change_with_interval(table, x$level), ".",
      ifelse(unclear, " The interval includes 0, so the data show no clear effect.", "")
    )
  )
}

# A paragraph on the changes of the measure that a result is based on.
say_evidence <- function(x) {
  evidence <- x$evidence
  nouns <- if (x$study$kind == "switch") c("starts", "ends") else c("rises", "falls")
  used <- nouns[1L + (evidence$direction < 0)]
  unit <- paste0(period_name(x$study$period), "s")
  follow_up <- x$study$horizon + 1
  paste0(
    "The estimate is based on ", big_number(evidence$changes), " ", used, " of the measure in ",
    big_number(evidence$changed), " regions, dated ",
    paste(unique(format(evidence$dates)), collapse = " to "),
    ". Each time, the growth of cases over the next ",
    follow_up, " ", unit, " is compared with that in regions that made no such change on that ",
    "date (", big_number(evidence$compared), " regions in all), controlling for the earlier level ",
    "and growth of cases.",
    if (evidence$unused > 0) {
      paste0(
        " The estimate leaves out ", big_number(evidence$unused), " of the ",
        big_number(evidence$unused + evidence$changes), " ", used, ", for lack of comparison ",
        "regions or of data for the ", 3 * cycle_length(x$study$period), " ", unit, " before ",
        "and the ", follow_up, " after. The effect may have been different there."
      )
    },
    if (evidence$direction < 0) {
      paste0(
        " The measure's ", nouns[1L], " could not be compared, so this is the effect that it ",
        "still had when it was eased, which may be less than it had at first."
      )
    },
    if (!is.null(evidence$decisive)) {
      paste0(
        " Most of the uncertainty comes from ", evidence$decisive, ", so check its counts ",
        "for a backlog or an error."
      )
    },
    say_imbalance(x$balance)
  )
}

# A sentence on the largest difference in the `balance` of the two groups, or `NULL` if it is small.
say_imbalance <- function(balance) {
  largest <- which.max(abs(balance$difference))
  difference <- balance$difference[largest]
  if (isTRUE(abs(difference) > 0.5)) {
    sprintf(
      " The two groups of regions differed beforehand, most in %s (%+.1f standard deviations), %s",
      tolower(balance$variable[largest]), difference, "so the estimate depends on the controls."
    )
  }
}

# A paragraph on the `fixed` effects estimates, and on how they compare with the result's `own`.
say_fixed_effects <- function(fixed, own, x) {
  opening <- "For comparison, a regression with region and date fixed effects gives"
  if (all(is.na(fixed$estimate))) {
    return(paste(opening, "no estimate."))
  }
  inside <- fixed$estimate >= own$conf.low & fixed$estimate <= own$conf.high
  is_clear <- function(table) table$conf.low > 0 | table$conf.high < 0
  meaning <- if (!all(inside, na.rm = TRUE)) {
    "That lies outside the interval above."
  } else if (any(is_clear(fixed) & !is_clear(own), na.rm = TRUE)) {
    "That is statistically significant, but is not evidence of an effect."
  } else {
    "That lies within the interval above."
  }
  estimates <- paste0(
    ifelse(is.na(fixed$estimate), "no estimate", change_with_interval(fixed, x$level)),
    if (x$study$kind == "tiers") paste(" for", x$study$tiers[-1L])
  )
  paste(
    opening, paste0(paste(estimates, collapse = " and "), "."), meaning,
    "Such a regression is biased if the measure was a response to high counts, because high counts",
    "tend to fall back even without it."
  )
}

# A paragraph on the placebo check.
say_fakes <- function(x) {
  if (x$fakes$tried == 0L) {
    return("No placebo check with fake measures was made on these counts.")
  }
  share <- round(100 * x$fakes$fooled / x$fakes$tried)
  paste0(
    "As a placebo check, the method was applied to ", big_number(x$fakes$tried), " fake measures, ",
    "which start on other dates in similar regions and have no effect. It found a significant ",
    "effect for ", big_number(x$fakes$fooled), " of them (", share, "%), where about ",
    signif(100 * (1 - x$level), 2L), "% is expected by chance.",
    if (is_fooled(x)) " That is too many: do not rely on the estimate or its interval."
  )
}

# A paragraph on what was assumed.
say_assumptions <- function(x) {
  moments <- function(weights) {
    mean <- mean_days(weights)
    sprintf("%.1f days (sd %.1f)", mean, sqrt(sum(weights * (seq_along(weights) - 1 - mean)^2)))
  }
  paste0(
    "Transmission here means the reproduction number. The estimate assumes a mean generation ",
    "interval of ", moments(x$study$generation), " and a mean delay from infection to report of ",
    moments(x$study$delay), ". See ?policy_effect for when it is causal.",
    if (is.null(x$panel[["population"]]) || anyNA(x$panel$population)) {
      paste(
        " Some or all regions lack a population. If the measure was a response to cases per head,",
        "add the populations: without them the effect is overstated."
      )
    }
  )
}
