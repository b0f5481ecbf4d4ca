# Whether each internal function of R/ and tools/ has a comment that opens with a sentence, and no
# `@noRd` is left. Exported functions and S3 methods have help pages instead.
check_comments <- function(files) {
  namespace <- declared_namespace()
  methods <- paste(namespace$S3methods[, 1L], namespace$S3methods[, 2L], sep = ".")
  files <- grep("^(R|tools)/.*[.]R$", files, value = TRUE)
  findings <- as.character(unlist(lapply(files, comment_findings, c(namespace$exports, methods))))
  writeLines(findings)
  length(findings) == 0L
}

# What is wrong with the comments of one file, in which the functions named in `exempt` need none.
comment_findings <- function(file, exempt) {
  lines <- readLines(file)
  starts <- function_starts(file)
  starts <- starts[!names(starts) %in% exempt]
  described <- vapply(starts, function(start) opens_with_sentence(comment_above(lines, start)), NA)
  lacking <- starts[!described]
  c(
    sprintf("%s:%d: %s needs a comment that opens with a sentence", file, lacking, names(lacking)),
    sprintf("%s:%d: write a plain comment without @noRd", file, grep("^\\s*#+'? *@noRd", lines))
  )
}

# The first line of each top-level function of a file, named by function.
function_starts <- function(file) {
  code <- parse(file, keep.source = TRUE)
  calls <- function(x, name) is.call(x) && identical(x[[1L]], as.name(name))
  is_function <- vapply(code, function(x) calls(x, "<-") && calls(x[[3L]], "function"), NA)
  starts <- vapply(attr(code, "srcref")[is_function], `[`, 0L, 1L)
  stats::setNames(starts, vapply(code[is_function], function(x) as.character(x[[2L]])[1L], ""))
}

# The text of the comment lines directly above line `start`.
comment_above <- function(lines, start) {
  above <- lines[seq_len(start - 1L)]
  in_comment <- seq_along(above) > max(0L, which(!startsWith(above, "#")))
  sub("^#+'? *", "", above[in_comment])
}

# Whether a comment begins with words, and not with a tag or a note on arguments such as "`x`: ...".
opens_with_sentence <- function(comment) {
  length(comment) > 0L && !grepl("^($|@|nolint|(`[^`]+`(,| and)? ?)+:)", comment[1L])
}
