#' A table in the markup of the document that is being knitted
#' @param layout A result of `new_layout()`.
#' @param options List of chunk options, or `NULL` for those of the current chunk.
#' @noRd
knit_layout <- function(layout, options) {
  options <- options %||% knitr::opts_current$get()
  caption <- options[["tab.cap"]]
  if (!is.null(caption)) caption <- one_line(check_string(caption, "tab.cap", call = NULL))
  layout$note <- one_line(layout$note)
  needs <- NULL
  if (knitr::is_latex_output()) {
    lines <- as_raw_block(render_latex(layout, caption, options[["label"]]), "latex")
    if (!is.null(knitr::pandoc_to()) && requireNamespace("rmarkdown", quietly = TRUE)) {
      needs <- lapply(c("array", "booktabs", "longtable"), rmarkdown::latex_dependency)
    }
  } else if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    lines <- as_raw_block(render_html(layout, caption), "html")
  } else if (knitr::pandoc_to("docx")) {
    lines <- as_raw_block(render_word(layout, caption), "openxml")
  } else {
    lines <- render_markdown(layout, caption)
  }
  knitr::asis_output(paste(c("", "", lines, "", ""), collapse = "\n"), meta = needs)
}

#' Keep pandoc from reading markup as Markdown
#' @param lines Character vector.
#' @param format String: `"html"`, `"latex"` or `"openxml"`.
#' @noRd
as_raw_block <- function(lines, format) {
  # With `collapse = TRUE`, knitr would join a closing fence of backticks to the next line of code.
  if (is.null(knitr::pandoc_to())) lines else c(sprintf("~~~{=%s}", format), lines, "~~~")
}

#' Replace single characters
#' @param text Character vector.
#' @param replacements Character vector named by the characters to replace.
#' @noRd
replace_characters <- function(text, replacements) {
  vapply(strsplit(as.character(text), ""), function(characters) {
    found <- match(characters, names(replacements))
    paste(ifelse(is.na(found), characters, replacements[found]), collapse = "")
  }, "")
}

#' A layout's headings and cells as one matrix of markup
#' @param layout A result of `new_layout()`.
#' @param escape Function that makes text safe.
#' @param number Function that sets formatted numbers.
#' @noRd
marked_up <- function(layout, escape, number) {
  cells <- layout$cells
  cells[, layout$labels] <- escape(cells[, layout$labels])
  cells[, !layout$labels] <- number(cells[, !layout$labels])
  rbind(escape(colnames(cells)), cells)
}

#' Write "1.2e-05" as a power of ten
#' @param text Character vector of formatted numbers.
#' @param template String in which `\\1` stands for the exponent.
#' @noRd
powers_of_ten <- function(text, template) {
  sub("e(-?[0-9]+)", template, sub("e[+]?(-?)0*", "e\\1", text))
}

#' @param cells Character matrix.
#' @param separator String to put between the cells of a row.
#' @noRd
join_cells <- function(cells, separator) {
  apply(cells, 1L, paste, collapse = separator)
}

#' @param text Character vector.
#' @noRd
escape_html <- function(text) {
  replace_characters(text, c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;"))
}

#' A table that scrolls sideways where the window is too narrow
#' @param layout A result of `new_layout()`.
#' @param caption String or `NULL`.
#' @noRd
render_html <- function(layout, caption) {
  # MathJax would read "\(" as the start of a formula, unless an element comes between the two.
  escape <- function(text) gsub("\\", "<span>\\</span>", escape_html(text), fixed = TRUE)
  cells <- marked_up(layout, escape, function(text) {
    gsub("-", "&minus;", powers_of_ten(escape_html(text), "&times;10<sup>\\1</sup>"), fixed = TRUE)
  })
  long <- apply(nchar(layout$cells, "width"), 2L, max) > 24L
  columns <- paste0(
    "text-align:", ifelse(layout$labels, "left", if (layout$centred) "center" else "right"),
    ifelse(long, ";min-width:12em", ";white-space:nowrap")
  )
  line <- c(TRUE, layout$ruled) | seq_len(nrow(cells)) == nrow(cells)
  tag <- ifelse(row(cells) == 1L, "th", "td")
  cells[] <- sprintf(
    "<%s style=\"padding:%s;vertical-align:top;%s%s\">%s</%s>", tag,
    ifelse(c(FALSE, FALSE, layout$joined)[row(cells)], "0 .6em .2em", ".2em .6em 0"),
    columns[col(cells)], ifelse(line, ";border-bottom:1px solid", "")[row(cells)], cells, tag
  )
  rows <- paste0("<tr>", join_cells(cells, ""), "</tr>")
  c(
    "<div class=\"epi-table\" style=\"margin:1em 0\">",
    sprintf("<p class=\"caption\" style=\"margin:0 0 .4em\">%s</p>", escape(caption)),
    "<div style=\"overflow-x:auto\">",
    "<table style=\"margin:0;border:0;border-top:1px solid;border-collapse:collapse\">",
    "<thead>", rows[1L], "</thead>", "<tbody>", rows[-1L], "</tbody>", "</table>", "</div>",
    if (nzchar(layout$note)) {
      sprintf("<p style=\"margin:.4em 0 0;font-size:85%%\">%s</p>", escape(layout$note))
    },
    "</div>"
  )
}

#' A pipe table, for every other format
#' @inheritParams render_html
#' @noRd
render_markdown <- function(layout, caption) {
  cells <- marked_up(layout, escape_markdown, function(text) gsub("([*<])", "\\\\\\1", text))
  sides <- ifelse(layout$labels, ":---", if (layout$centred) ":---:" else "---:")
  rows <- paste0("| ", join_cells(rbind(cells[1L, ], sides, cells[-1L, ]), " | "), " |")
  c(escape_markdown(caption), "", rows, "", escape_markdown(layout$note))
}

#' @param text Character vector.
#' @noRd
escape_markdown <- function(text) {
  # R Markdown reads "\(" and "\[" as mathematics, so brackets cannot take a backslash.
  marks <- strsplit("!\"#$%&'*+-./:<=>@^_`{|}~", "")[[1L]]
  replace_characters(text, c(
    stats::setNames(paste0("\\", marks), marks),
    "\\" = "&#92;", "[" = "&#91;", "]" = "&#93;"
  ))
}
