#' Numbers to `digits` decimals: fewer when large, scientific when very small or very large
#' @param x Numeric vector.
#' @param digits Whole number.
#' @noRd
format_figure <- function(x, digits) {
  size <- ifelse(is.finite(x) & x != 0, floor(log10(abs(x))), 0)
  scientific <- size < min(1 - digits, -1) | size >= 7
  decimals <- ifelse(scientific, max(digits - 1, 1), pmax(digits - pmax(size - 1, 0), 0))
  sprintf(paste0("%.", decimals, ifelse(scientific, "e", "f")), x + 0)
}

#' Numbers to a fixed number of decimals, unless very large
#' @param x Numeric vector.
#' @param decimals Whole number.
#' @noRd
format_fixed <- function(x, decimals) {
  # Adding zero turns -0 into 0.
  fixed <- sprintf("%.*f", as.integer(decimals), round(x, decimals) + 0)
  ifelse(is.finite(x) & abs(x) >= 1e10, sprintf("%.2e", as.double(x)), fixed)
}

#' @param x Numeric vector of probabilities.
#' @param digits Whole number of decimals.
#' @noRd
format_probability <- function(x, digits) {
  least <- 10^-digits
  ifelse(!is.na(x) & x < least, paste0("<", format_fixed(least, digits)), format_fixed(x, digits))
}

#' A measure of fit, in the form that suits it
#' @param x Numeric vector.
#' @param name String: the measure's column name.
#' @param digits Whole number of decimals.
#' @noRd
format_measure <- function(x, name, digits) {
  if (grepl("^weight_|^p.value$", name)) {
    format_probability(x, digits)
  } else if (grepl("[AB]IC$|^logLik$", name)) {
    format_fixed(x, 1L)
  } else if (grepl("r.squared$", name)) {
    format_fixed(x, digits)
  } else if (all(x == round(x), na.rm = TRUE)) {
    format_fixed(x, 0L)
  } else {
    format_figure(x, digits)
  }
}

#' Write "1.2e-05" as a power of ten
#' @param text Character vector of formatted numbers.
#' @param template String in which `\\1` stands for the exponent.
#' @noRd
powers_of_ten <- function(text, template) {
  sub("e(-?[0-9]+)", template, sub("e[+]?(-?)0*", "e\\1", text))
}
