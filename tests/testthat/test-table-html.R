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
