test_that("the table has every region's last week, the highest first", {
  panel <- growing_panel(c(1, 2, 1), c(100, 500, 3000))
  html <- report_regions(study_of(panel))
  last <- panel[panel$date > max(panel$date) - 7, ]
  sums <- sort(tapply(last$cases, last$region, sum), decreasing = TRUE)
  starts <- sprintf("<tr><td>%s</td><td data-value=\"%d\">", names(sums), sums)
  expect_true(all(startsWith(grep("^<tr>", html, value = TRUE), starts)))
  expect_says(html, "clearest rise is in R02")
})
