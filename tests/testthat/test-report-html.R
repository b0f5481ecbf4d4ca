test_that("a part keeps its messages as notes, and a refusal becomes a sentence", {
  noted <- html_part({
    inform_epi(c("A < B.", i = "Advice for R."))
    "<hr>"
  })
  expect_equal(noted, c("<hr>", "<p class=\"note\">A &lt; B.</p>"))
  expect_equal(
    html_part(leave_out("No {tests}."), "The model"),
    "<p class=\"left-out\">The model is left out. No {tests}.</p>"
  )
  expect_error(html_part(stop("a fault")), "a fault")
})
