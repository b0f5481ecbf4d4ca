# A layout as LaTeX long tables, one for each part that fits the width of the page.
render_latex <- function(layout, caption, label) {
  # At 9 points, 96 digits fill an A4 page with margins of an inch.
  parts <- split_layout(layout, page = 96L)
  title <- if (!is.null(caption)) {
    anchor <- sprintf("\\label{%s}", table_anchor(label))
    paste0("\\caption{", escape_latex(caption), "}", anchor, "\\\\")
  }
  titles <- c(list(title), vector("list", length(parts) - 1L))
  c(
    "\\begingroup\\fontsize{9}{11}\\selectfont\\setlength{\\tabcolsep}{0.5em}",
    unlist(Map(latex_table, parts, titles)),
    "\\endgroup"
  )
}

# One `part` from `split_layout()` as a long table, under the caption's row `title` if it has one.
latex_table <- function(part, title) {
  cells <- marked_up(part, escape_latex, latex_number, in_dollars)
  # A starred line end forbids a page break, which would part an estimate from its error.
  ends <- ifelse(c(FALSE, part$joined), " \\\\*", " \\\\")
  # A rule would take a parenthesis after it for the start of its own argument.
  cells[, 1L] <- sub("^[(]", "{(}", cells[, 1L])
  rows <- paste0(join_cells(cells, " & "), ends, ifelse(c(FALSE, part$ruled), " \\midrule", ""))
  short <- nrow(part$cells) <= short_table
  heading <- c("\\toprule", rows[1L], "\\midrule")
  # A box of no width keeps a long note from stretching the columns.
  note <- sprintf(
    "\\multicolumn{%d}{c}{\\makebox[0pt]{\\parbox[t]{\\linewidth}{\\centering %s}}}\\\\",
    ncol(cells), escape_latex(part$note)
  )
  footer <- c("\\bottomrule", if (nzchar(part$note)) c("\\addlinespace", note))
  c(
    if (short) "\\par\\noindent\\begin{minipage}{\\linewidth}",
    sprintf("\\begin{longtable}{%s}", latex_columns(part)),
    title, heading,
    # In a box, longtable drops its footers.
    if (!short) c("\\endfirsthead", heading, "\\endhead", "\\bottomrule", "\\endfoot"),
    if (short) c(rows[-1L], footer) else c(footer, "\\endlastfoot", rows[-1L]),
    "\\end{longtable}", if (short) "\\end{minipage}\\par\\medskip",
    # longtable takes a number even without a caption.
    if (is.null(title)) "\\addtocounter{table}{-1}"
  )
}

# The column specification: a paragraph where text has to wrap.
latex_columns <- function(part) {
  side <- ifelse(part$labels, "l", if (part$centred) "c" else "r")
  natural <- apply(nchar(rbind(colnames(part$cells), part$cells), "width"), 2L, max)
  ragged <- c(l = "raggedright", c = "centering", r = "raggedleft")[side]
  paragraph <- sprintf(">{\\%s\\arraybackslash}p{%.1fem}", ragged, part$widths / 2)
  paste(ifelse(natural > part$widths, paragraph, side), collapse = "")
}

# Formatted numbers, perhaps with stars or in parentheses, as LaTeX mathematics.
latex_number <- function(text) {
  number <- sub("([*]+)", "{}^{\\1}", powers_of_ten(text, "{\\\\times}10^{\\1}", "\\\\;"))
  number <- gsub("(NaN|NA|Inf)", "\\\\mathrm{\\1}", sub("<", "{<}", number, fixed = TRUE))
  number <- gsub(",(?=[0-9])", "{,}", number, perl = TRUE)
  ifelse(nzchar(text), paste0("$", number, "$"), "")
}

# Text that LaTeX sets as typed.
escape_latex <- function(text) {
  escaped <- c("&", "%", "$", "#", "_", "{", "}")
  # Braces stop ligatures such as "--", and keep "*" or "[" from joining the line end before it.
  braced <- c("-", ",", "*", "[", "]")
  # A name without spaces can wrap only where it is allowed to.
  text <- gsub("([^ ]{6}[:_./-]|[^ ]{16})(?=[^ ]{4})", "\\1\n", text, perl = TRUE)
  replace_characters(text, c(
    stats::setNames(paste0("\\", escaped), escaped),
    stats::setNames(paste0("{", braced, "}"), braced),
    "\\" = "\\textbackslash{}", "~" = "\\textasciitilde{}", "|" = "\\textbar{}",
    "^" = "\\textasciicircum{}", "<" = "\\textless{}", ">" = "\\textgreater{}",
    "\"" = "\\textquotedbl{}", "'" = "\\textquotesingle{}", "`" = "\\textasciigrave{}",
    stats::setNames("\\textsuperscript{2}", "\u00b2"), "\n" = "\\allowbreak{}"
  ))
}
