test_that("outside a reading, notes are unheard and a refusal has no untried advice", {
  expect_null(note_role("a", "cases", "a test"))
  expect_equal(signals_of(refuse_with("No.", remedy_each("na", 1:2), NULL, "Sorry.")), "No. Sorry.")
  expect_equal(remedy_each("cases", c("a", "b"))[[2]], remedy(list(cases = "b"), rank = 2))
})
