# `make sanitize` adds this file to a copy of R/, where its `.Call` stands in for base R's. Small
# calls are then made twice, the second time under gctorture(), which frees at once any object that
# C has left unprotected. So the tests supply the arguments, and no list of routines is kept.

# For each routine, the shapes of the arguments that it was tortured with.
tortured <- new.env()

assign(".Call", function(routine, ...) {
  home <- globalenv()
  arguments <- list(...)
  seed <- home$.Random.seed
  result <- base::.Call(routine, ...)
  if (worth_torturing(routine$name, arguments, result)) {
    if (!is.null(seed)) home[[".Random.seed"]] <- seed
    on.exit(gctorture(FALSE))
    gctorture(TRUE)
    again <- base::.Call(routine, ...)
    gctorture(FALSE)
    # Not an error, which the package or a test might catch.
    if (!identical(again, result)) tortured$.differing <- union(tortured$.differing, routine$name)
  }
  result
})

# Whether a call of the routine `name` is small and unlike its earlier ones; if so it is noted.
worth_torturing <- function(name, arguments, result) {
  seen <- tortured[[name]]
  if (length(seen) >= 12L || utils::object.size(list(arguments, result)) > 1e6) {
    return(FALSE)
  }
  shape <- toString(rapply(list(arguments, result), function(x) {
    paste(typeof(x), if (is.logical(x) && length(x) == 1L) x else min(length(x), 2L))
  }))
  tortured[[name]] <- union(seen, shape)
  !shape %in% seen
}
