#' The number of threads that the user allows
#' @noRd
thread_count <- function() {
  threads <- getOption("epispread.threads", 2L)
  check_number(threads, min = 1, whole = TRUE, arg = "options(epispread.threads)", call = NULL)
  as.integer(threads)
}

#' Evaluate `expr` under a seed, leaving the user's random stream as it was
#' @param seed Whole number, or `NULL` to draw from the user's stream.
#' @param expr Expression.
#' @param call Environment of the function to blame.
#' @noRd
with_seed <- function(seed, expr, call = caller_env()) {
  if (is.null(seed)) {
    return(expr)
  }
  check_number(seed, whole = TRUE, call = call)
  home <- globalenv()
  saved <- home$.Random.seed
  kind <- RNGkind()
  on.exit(if (is.null(saved)) {
    suppressWarnings(RNGkind(kind[1L], kind[2L], kind[3L]))
    rm(".Random.seed", envir = home)
  } else {
    home[[".Random.seed"]] <- saved
  })
  set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
  expr
}
