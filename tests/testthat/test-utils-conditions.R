test_that("users' text is never evaluated", {
  text <- "{stop('run')} and }{"
  error <- expect_refusal(abort_epi(c("{text}", as_bullets(text))))
  expect_equal(condition_text(error), paste(text, text))
  error <- expect_refusal(with_context(stop(text), "Reading."))
  expect_equal(condition_text(error), paste("Reading.", text))
})

test_that("advice can be left out of a message, and long lists are cut", {
  error <- expect_refusal(abort_epi(c("Wrong.", x = "Here.", i = "Mend it.")))
  expect_equal(condition_text(error, advice = FALSE), "Wrong. Here.")
  expect_equal(some_of(letters, 2), "a, b and 24 more")
})
