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

# "-12% (95% interval -20% to -3.1%)" for each row of a table from `tidy()`.
change_with_interval <- function(table, level) {
  sprintf(
    "%s (%s%% interval %s to %s)", effect_percent(table$estimate), 100 * level,
    effect_percent(table$conf.low), effect_percent(table$conf.high)
  )
}

# What each term of a result is the effect of.
term_subjects <- function(x) {
  study <- x$study
  switch(study$kind,
    switch = paste("With", study$policy),
    dose = paste0("For a typical rise of ", code_text(x$evidence$step), " in ", study$policy),
    tiers = paste0("With ", study$policy, " at ", study$tiers[-1L], " against ", study$tiers[1L])
  )
}

# A sentence or two on the effect of each term, from the recommended rows of `tidy()`.
say_effects <- function(table, x) {
  unclear <- table$conf.low <= 0 & table$conf.high >= 0
  ifelse(is.na(table$estimate),
    paste0(term_subjects(x), ", the data cannot tell the change in transmission."),
    paste0(
      term_subjects(x), ", transmission changed by ", change_with_interval(table, x$level), ".",
      ifelse(unclear, " That is no clear effect.", "")
    )
  )
}

# A paragraph on what a result rests on.
say_evidence <- function(x) {
  evidence <- x$evidence
  nouns <- if (x$study$kind == "switch") c("starts", "ends") else c("rises", "falls")
  largest <- which.max(abs(x$balance$difference))
  difference <- x$balance$difference[largest]
  paste0(
    "This rests on ", big_number(evidence$changes), " ", nouns[1L + (evidence$direction < 0)],
    " in ", big_number(evidence$changed), " regions, each compared with the regions that made no ",
    "such change on that date (", big_number(evidence$compared), " in all), over the next ",
    x$study$horizon + 1, " ", period_name(x$study$period), "s.",
    if (evidence$unused > 0) {
      paste0(
        " Another ", big_number(evidence$unused), " had no such regions, or too few counts before ",
        "or after."
      )
    },
    if (evidence$direction < 0) {
      paste0(
        " Its ", nouns[1L], " could not be compared, so this is what the measure still did when ",
        "it was eased, which may be less than it did at first."
      )
    },
    if (!is.null(evidence$decisive)) {
      paste0(
        " Most of the uncertainty comes from ", evidence$decisive, ", so look at its counts ",
        "for a backlog or an error."
      )
    },
    if (isTRUE(abs(difference) > 0.5)) {
      sprintf(
        " The two differed beforehand, most in their %s (%+.1f standard deviations), %s",
        tolower(x$balance$variable[largest]), difference, "which the controls must make up for."
      )
    }
  )
}

# A paragraph on the `fixed` effects estimates, and on what their difference from the `own` means.
say_fixed_effects <- function(fixed, own, x) {
  if (all(is.na(fixed$estimate))) {
    return("Effects of regions and dates give no estimate.")
  }
  inside <- fixed$estimate >= own$conf.low & fixed$estimate <= own$conf.high
  is_clear <- function(table) table$conf.low > 0 | table$conf.high < 0
  meaning <- if (!all(inside, na.rm = TRUE)) {
    "That lies outside the interval above."
  } else if (any(is_clear(fixed) & !is_clear(own), na.rm = TRUE)) {
    "That looks like a clear effect, but is no evidence of one."
  } else {
    "That agrees with the answer above."
  }
  estimates <- paste0(
    ifelse(is.na(fixed$estimate), "nothing", change_with_interval(fixed, x$level)),
    if (x$study$kind == "tiers") paste(" for", x$study$tiers[-1L])
  )
  paste(
    "Effects of regions and dates alone give", paste0(paste(estimates, collapse = " and "), "."),
    meaning, "They credit a measure with the fall that comes by itself after high counts, so they",
    "hold only if it did not follow the counts."
  )
}

# A paragraph on the fakes.
say_fakes <- function(x) {
  if (x$fakes$tried == 0L) {
    return("No fake measure was tried on these counts.")
  }
  share <- round(100 * x$fakes$fooled / x$fakes$tried)
  paste0(
    "Of ", big_number(x$fakes$tried), " fake measures, started on other dates in regions like ",
    "the real ones, ", big_number(x$fakes$fooled), " (", share, "%) had a significant effect, ",
    "where chance alone gives ", signif(100 * (1 - x$level), 2L), "%.",
    if (is_fooled(x)) " Do not rely on the interval."
  )
}

# A paragraph on what was assumed.
say_assumptions <- function(x) {
  moments <- function(weights) {
    mean <- mean_days(weights)
    sprintf("%.1f days (sd %.1f)", mean, sqrt(sum(weights * (seq_along(weights) - 1 - mean)^2)))
  }
  paste0(
    "This assumes a generation interval of ", moments(x$study$generation), " and a delay from ",
    "infection to report of ", moments(x$study$delay), ".",
    if (is.null(x$panel[["population"]]) || anyNA(x$panel$population)) {
      paste(
        " Some or all regions lack a population. If the measure followed cases per head, add one:",
        "without it the effect is overstated."
      )
    }
  )
}
