# The rules that .lintr applies: lintr's defaults, with three adapted to this package.

# The list of linters.
project_linters <- function() {
  # Later versions of lintr add these; leaving them out gives every machine the same rules.
  later <- c("indentation_linter", "pipe_consistency_linter", "return_linter")
  lintr::linters_with_defaults(
    line_length_linter = lintr::line_length_linter(100L),
    cyclocomp_linter = complexity_linter(15L),
    object_usage_linter = excusing(lintr::object_usage_linter(), is_interpolated),
    object_name_linter = excusing(lintr::object_name_linter(), is_registered_method),
    object_length_linter = excusing(lintr::object_length_linter(), is_registered_method),
    defaults = lintr::default_linters[setdiff(names(lintr::default_linters), later)]
  )
}

# A linter without the findings that are not faults.
# `excuse`: function of a lint and its source expression that says whether to let it pass.
excusing <- function(linter, excuse) {
  flatten <- function(x) if (inherits(x, "lint")) list(x) else do.call(c, lapply(x, flatten))
  lintr::Linter(name = attr(linter, "name"), function(source_expression) {
    lints <- flatten(linter(source_expression))
    as.list(Filter(function(lint) !excuse(lint, source_expression), lints))
  })
}

# Whether a variable that lintr calls unused is in the braces of a cli message.
is_interpolated <- function(lint, source_expression) {
  name <- sub("^local variable .(.+). assigned but may not be used$", "\\1", lint$message)
  below <- source_expression$file_lines[-seq_len(lint$line_number)]
  body <- below[cumsum(startsWith(below, "}")) == 0]
  name != lint$message && any(grepl(paste0("\".*[{][^}]*\\b", name, "\\b"), body))
}

# Whether a lint is about the name of an S3 method, as lintr does not know other files' generics.
is_registered_method <- function(lint, source_expression) {
  methods <- getNamespaceInfo("epispread", "S3methods")
  sub(" <- .*", "", lint$line) %in% paste(methods[, 1L], methods[, 2L], sep = ".")
}

# Apply `cyclocomp_linter()`, which is slow, only to expressions with enough branches to fail it.
complexity_linter <- function(limit) {
  linter <- lintr::cyclocomp_linter(limit)
  # Each adds one path to cyclocomp's flow graph, and up to this many inside a condition or loop.
  paths <- c(IF = 2L, FUNCTION = 1L, AND2 = 4L, OR2 = 4L, FOR = 5L, WHILE = 5L, REPEAT = 5L)
  lintr::Linter(name = "cyclocomp_linter", function(source_expression) {
    most <- 1L + sum(paths[source_expression$parsed_content$token], na.rm = TRUE)
    if (most > limit) linter(source_expression) else list()
  })
}
