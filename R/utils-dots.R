# Refuse arguments that would otherwise be ignored.
check_no_dots <- function(...) {
  if (...length() > 0L) {
    given <- rlang::names2(substitute(list(...)))[-1L]
    given[given == ""] <- "an unnamed value"
    abort_epi("Unknown argument{?s}: {given}.", call = caller_env())
  }
}

# Packages that call our methods with arguments meant for other classes' methods.
generic_callers <- c(
  "broom", "insight", "knitr", "lmtest", "modelsummary", "parameters", "performance", "rmarkdown",
  "sandwich", "stats", "texreg"
)

# Arguments that base R and knitr add by themselves, to whatever method there is.
generic_arguments <- c("use.fallback", "optional", "stringsAsFactors", "options", "inline")

# Warn of the dots of a method, except those named in `.used`, which it passes on.
warn_unused <- function(..., .used = NULL) {
  if (...length() == 0L) {
    return(invisible())
  }
  given <- rlang::names2(substitute(list(...)))[-1L]
  unused <- setdiff(given, c(.used, generic_arguments))
  if (length(unused) > 0L && !outside_caller() %in% generic_callers) {
    unused <- ifelse(unused == "", "an unnamed value", paste0("`", unused, "`"))
    warn_epi("Not used here, so without effect: {unused}.", class = "epispread_unused")
  }
}

# The name of the first package, other than this one and base R, up the chain of callers.
outside_caller <- function() {
  parents <- sys.parents()
  frame <- length(parents)
  while (frame > 0L) {
    home <- environmentName(topenv(sys.frame(frame)))
    # The frame of a generic that dispatched is no caller: the method's parent is the generic's.
    if (!home %in% c("epispread", "base")) {
      return(home)
    }
    frame <- if (parents[frame] < frame) parents[frame] else 0L
  }
  ""
}

# Evaluate `expr`, which calls one method many times, with each warning of that kind once.
warn_unused_once <- function(expr) {
  seen <- character()
  withCallingHandlers(expr, epispread_unused = function(warning) {
    if (conditionMessage(warning) %in% seen) tryInvokeRestart("muffleWarning")
    seen <<- c(seen, conditionMessage(warning))
  })
}
