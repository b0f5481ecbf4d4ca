# Numbers that belong together, in the one format that suits those in `like`. They get `digits`
# decimals: fewer if they are large, and more until the typical one has two significant digits. If
# that takes too many, all are in scientific notation.
format_figure <- function(x, digits, like = x) {
  sizes <- floor(log10(abs(like[is.finite(like) & like != 0])))
  typical <- if (length(sizes) > 0L) floor(stats::median(sizes)) else 0
  decimals <- max(digits - max(typical - 1, 0), 1 - typical, 0)
  if (decimals > digits + 3 || any(sizes >= 10)) {
    return(sprintf("%.*e", as.integer(max(digits - 1, 1)), x + 0))
  }
  format_fixed(x, decimals)
}

# Numbers to a fixed number of decimals, unless very large. If one has five digits, all have
# separators of thousands.
format_fixed <- function(x, decimals) {
  # Adding zero turns -0 into 0.
  fixed <- sprintf("%.*f", as.integer(decimals), round(x, decimals) + 0)
  finite <- is.finite(x)
  if (any(abs(x[finite]) >= 1e4)) fixed[finite] <- big_number(fixed[finite], decimals)
  ifelse(is.finite(x) & abs(x) >= 1e10, sprintf("%.2e", as.double(x)), fixed)
}

# Probabilities to `digits` decimals, with the smallest as "<0.001".
format_probability <- function(x, digits) {
  least <- 10^-digits
  ifelse(!is.na(x) & x < least, paste0("<", format_fixed(least, digits)), format_fixed(x, digits))
}

# A measure of fit, in the form that suits its column's `name`.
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

# Write "1.2e-05" as a power of ten, by a `template` in which `\\1` stands for the exponent. `gap`
# parts an exponent from stars.
powers_of_ten <- function(text, template, gap = " ") {
  text <- sub("(e[-+][0-9]+)[*]", paste0("\\1", gap, "*"), text)
  gsub("e(-?[0-9]+)", template, gsub("e[+]?(-?)0*([0-9])", "e\\1\\2", text))
}
