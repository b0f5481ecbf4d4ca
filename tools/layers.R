# The layers are those of the table in CONTRIBUTING.md. A file may use its own prefix and lower
# layers, so prefixes that share a layer do not know each other and no circle can form.

# The layer of each prefix, from rows such as "| 2 | `panel-*` | ...".
prefix_layers <- function() {
  rows <- grep("^[|] [0-9]+ [|] `[a-z]+-[*]` [|]", readLines("CONTRIBUTING.md"), value = TRUE)
  prefixes <- sub(".*?`(\\w+)-.*", "\\1", rows)
  stats::setNames(as.integer(sub("^[|] ([0-9]+).*", "\\1", rows)), prefixes)
}

# The names that each object of a file uses, in a list named by object.
names_used <- function(file) {
  assignments <- Filter(function(x) is.call(x) && identical(x[[1L]], quote(`<-`)), parse(file))
  used <- lapply(assignments, function(x) {
    codetools::findGlobals(as.function(list(x[[3L]]), baseenv()))
  })
  stats::setNames(used, vapply(assignments, function(x) as.character(x[[2L]]), ""))
}

# Every use of a name in R files: the `file`, the `user`, the name `used` and the file that is its
# `home`, which is `NA` for a name from elsewhere.
references <- function(files) {
  uses <- lapply(files, names_used)
  home <- stats::setNames(rep(files, lengths(uses)), unlist(lapply(uses, names)))
  used <- unlist(uses, recursive = FALSE)
  found <- data.frame(
    file = rep(unname(home), lengths(used)), user = rep(names(home), lengths(used)),
    used = unlist(used, use.names = FALSE)
  )
  found$home <- unname(home[found$used])
  found
}

# Whether each R file has a prefix with a layer and tests of its name, and calls only downwards,
# and no name is defined twice.
check_layout <- function() {
  files <- setdiff(dir("R", "[.]R$", full.names = TRUE), "R/epispread-package.R")
  layers <- prefix_layers()
  prefix <- function(file) sub("-.*", "", basename(file))
  calls <- references(files)
  from <- prefix(calls$file)
  to <- prefix(calls$home)
  upward <- calls[which(from != to & layers[from] <= layers[to]), ]
  untested <- !file.exists(file.path("tests", "testthat", paste0("test-", basename(files))))
  defined <- unlist(lapply(files, function(file) names(names_used(file))))
  findings <- c(
    sprintf("%s is defined twice", unique(defined[duplicated(defined)])),
    sprintf("%s has no prefix from CONTRIBUTING.md", files[!prefix(files) %in% names(layers)]),
    sprintf("%s has no test file", files[untested]),
    sprintf(
      "%s: %s uses %s of %s, which is not in a lower layer",
      upward$file, upward$user, upward$used, upward$home
    )
  )
  writeLines(findings)
  length(findings) == 0L
}
