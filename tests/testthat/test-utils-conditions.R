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

test_that("a message is worded only when it is read, once, and with the values of its time", {
  worded <- 0
  count <- function(value) {
    worded <<- worded + 1
    value
  }
  tell <- function() for (i in 1:2) inform_epi("Step {count(i)}.", "epispread_step")
  silently(tell())
  heard <- list()
  keep <- function(message) heard[[length(heard) + 1]] <<- message
  silently(withCallingHandlers(tell(), epispread_step = keep))
  expect_equal(worded, 0)
  first <- heard[[1]]
  expect_equal(c(conditionMessage(first), first$message, first[["message"]]), rep("Step 1.", 3))
  expect_equal(worded, 1)
  first$message <- paste("Note:", first$message)
  expect_equal(conditionMessage(first), "Note: Step 1.")
})

test_that("a user's handlers inside backtest() hear the package's messages and warnings", {
  heard <- character()
  listening <- function(panel) {
    panel$cases[20] <- -sum(panel$cases[1:19])
    panel$cum_cases <- cumsum(panel$cases)
    withCallingHandlers(
      clean_panel(panel),
      epispread_message = function(message) heard <<- union(heard, "message"),
      epispread_long_backfill = function(warning) heard <<- union(heard, "warning")
    )
  }
  panel <- simulate_panel(1, 60, seed = 1)
  expect_silent(backtest(panel, origins = "2020-04-20", horizon = 2, clean = listening))
  expect_setequal(heard, c("message", "warning"))
})

test_that("five items or rows are named, and the rest counted", {
  expect_equal(some_of(1:5), "1, 2, 3, 4, 5")
  expect_equal(some_of(1:6), "1, 2, 3, 4, 5 and 1 more")
  rows <- regions_table(A = 1:7)
  expect_match(name_rows(rows, 2:7), "^A on 2020-03-02, .*A on 2020-03-06 and 1 more$")
  expect_false(signals(refuse_rows(rows, c(NA, FALSE), "Wrong", NULL)))
  expect_equal(signals_of(refuse_rows(rows, c(NA, TRUE), "Odd", NULL)), "Odd for A on 2020-03-02.")
})

test_that("warnings are silenced only on request, and a first bullet is never left out", {
  expect_equal(signals_of(silently(warn_epi("Careful."))), "Careful.")
  expect_false(signals(silently(warn_epi("Careful."), warnings = TRUE)))
  expect_equal(condition_text(simpleError("i First.\ni Second."), advice = FALSE), "First.")
  expect_equal(signals_of(with_context(abort_epi("Ours."), "Reading.")), "Ours.")
})

test_that("a message that a handler keeps does not keep its caller's data", {
  tell <- function(data) inform_epi("There are {length(data)} values.")
  kept <- tryCatch(tell(stats::runif(1e5)), message = identity)
  expect_lt(length(serialize(kept, NULL)), 5000)
  expect_equal(conditionMessage(kept), "There are 100000 values.")
})
