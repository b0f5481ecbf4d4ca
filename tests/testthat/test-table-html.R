test_that("text is escaped, numbers are typeset, and each row has every cell", {
  cells <- cbind("<Term>" = c("a & \\(b", "\"c\""), Fit = c("-1.5e-07*", "(<0.001)"))
  html <- render_html(new_layout(cells, c(TRUE, FALSE), note = "p < 0.1"), "<caption>")
  rows <- grep("^<tr>", html, value = TRUE)
  expect_equal(gsub("<t[dh] [^>]*>|</?tr>", "", rows), c(
    "&lt;Term&gt;</th>Fit</th>",
    "a &amp; <span>\\</span>(b</td>&minus;1.5&times;10<sup>&minus;7</sup> *</td>",
    "&quot;c&quot;</td>(&lt;0.001)</td>"
  ))
  expect_length(grep("&lt;caption&gt;|p &lt; 0.1", html), 2)
})

test_that("a small table is as recorded, and only long text may wrap", {
  expect_lines(render_html(small_layout(), "Title"))
  html <- render_html(digits_layout(c(25, 24), centred = FALSE), "Title", "tab:a")
  expect_match(html, "left;min-width:12em.*right;white-space:nowrap", all = FALSE)
  expect_equal(page_text(html)[1:2], c("(#tab:a) Title", "a | b |"))
  expect_false(any(startsWith(html, "<p")))
})
