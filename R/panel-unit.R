# Whether a panel's `cases` are counts, rates or shares. The values usually show which. The
# attribute `unit` is there only where they would mislead: rates rounded to whole numbers, and
# counts that were shared out into fractions. Such rates also have the column `is_rate`, which
# outlasts the attribute.

# "count", "rate" or "share". A stated unit holds while most values are those that it was stated
# for. If the panel has no record of them, its running totals show what they were.
panel_unit <- function(panel) {
  stated <- attr(panel, "unit", exact = TRUE) %||% if (TRUE %in% panel[["is_rate"]]) "rate"
  if (is.null(stated)) {
    return(unit_of_values(panel$cases))
  }
  totals <- panel[["cum_cases"]] %||% c(0, cumsum(zero_missing(panel$cases)))
  earlier <- attr(panel, "record")$rows$cases %||% diff(totals)
  replaced <- isTRUE(mean(value_pairs(panel$cases) %in% value_pairs(earlier)) < 0.5)
  if (replaced) unit_of_values(panel$cases) else stated
}

# Each positive value with the one before it, as a complex number. These pairs identify a series
# whatever its regions are called, and wherever it is cut.
value_pairs <- function(x) {
  pairs <- complex(real = signif(x[-1L], 8L), imaginary = signif(x[-length(x)], 8L))
  pairs[which(Re(pairs) > 0 & !is.na(pairs))]
}

# The unit that values show. A few fractions among whole numbers are still counts.
unit_of_values <- function(x) {
  if (length(x) > 5000L) x <- x[seq.int(1, length(x), length.out = 5000L) + 0.5]
  fractions <- sum(x != trunc(x), na.rm = TRUE)
  if (fractions == 0L || fractions < sum(x != 0, na.rm = TRUE) / 2) {
    "count"
  } else {
    if (all(abs(x) <= 1, na.rm = TRUE)) "share" else "rate"
  }
}

# The value of a panel's `column` that stands for one case: 1 for counts, and for rates and shares
# that of `case_scale()`, so that what is estimated from them does not depend on their unit.
case_unit <- function(panel, column = "cases") {
  unit <- panel_unit(panel)
  if (unit == "count") 1 else case_scale(panel[[column]], unit)$case
}

# How a forecast turns the values `x` into counts: their `unit`, the value of one `case`, whether
# they are `whole` multiples of it, and the `most` cases that there can be. Multiplying the values
# multiplies `case`, so the counts stay as they are.
case_scale <- function(x, unit = NULL) {
  unit <- unit %||% unit_of_values(x)
  x <- x[which(x >= 0)]
  whole <- all(x == trunc(x))
  step <- if (whole && any(x == 1)) 1 else .Call(C_r_common_step, as.double(x)) %||% if (whole) 1
  case <- step %||% if (unit == "count") 1 else smallest_case(x)
  most <- if (unit == "share") 1 / case else Inf
  list(unit = unit, case = case, whole = !is.null(step), most = most)
}

# One case among values without a common step. Where 0 is common, the smallest of the others is
# about one case. Elsewhere it is taken to be a hundred, so that counting adds little noise.
smallest_case <- function(x) {
  positive <- x[x > 0]
  max(min(positive) / if (mean(x == 0) > 0.1) 1 else 100, mean(positive) / 1e6)
}

# A panel that is known to hold values of a `unit`.
with_unit <- function(panel, unit) {
  force(unit)
  shown <- unit_of_values(panel$cases)
  attr(panel, "unit") <- if (unit != shown) unit
  if (shown == "count") panel$is_rate <- if (unit != shown) TRUE
  panel
}

# Warn if a panel does not hold counts, which `what` needs, and say what follows from that. Returns
# whether it holds counts.
needs_counts <- function(panel, what, consequence) {
  unit <- panel_unit(panel)
  if (unit != "count") {
    warn_epi(c(
      "{what} needs counts of cases, but the panel holds {unit}s or other fractions.",
      i = "{consequence}",
      i = "Read the counts, or multiply the {unit}s by the population at risk and round them.",
      i = if ("is_rate" %in% names(panel)) "If they are counts, drop the column {.field is_rate}."
    ), class = "epispread_not_counts")
  }
  unit == "count"
}

# Warn if a negative-binomial likelihood is given values that are not counts.
warn_of_count_likelihood <- function(panel) {
  consequence <- "Its standard errors, intervals and AIC depend on the unit of the values."
  needs_counts(panel, "The negative-binomial family", consequence)
}
