skip_on_cran()
skip_if_not_installed("httpuv")
skip_if_not_installed("callr")

# A server on the loopback address. The first part of a path chooses how it answers.
local_server <- function(env = parent.frame()) {
  port <- httpuv::randomPort(host = "127.0.0.1")
  server <- callr::r_bg(function(port, old, new) {
    answer <- function(request) {
      mode <- strsplit(request$PATH_INFO, "/")[[1L]][2L]
      lines <- list(old = old, page = "<html>Sign in</html>")[[mode]]
      if (is.null(lines)) lines <- new
      headers <- list(Connection = "close")
      if (mode == "cut") headers$`Content-Length` <- "9999"
      found <- mode != "gone" && grepl("/(master|abc1234)/dati-regioni/dpc-", request$PATH_INFO)
      body <- paste0(lines, "\n", collapse = "")
      list(status = if (found) 200L else 404L, headers = headers, body = body)
    }
    httpuv::startServer("127.0.0.1", port, list(call = answer))
    cat("ready\n")
    httpuv::service(0)
  }, list(port, dpc_lines(1L), c(dpc_lines(1L), dpc_lines(2L)[-1L])))
  withr::defer(server$kill(), env)
  withr::local_envvar(no_proxy = "127.0.0.1", .local_envir = env)
  server$poll_io(30000L)
  function(mode) paste0("http://127.0.0.1:", port, "/", mode)
}

address <- local_server()

test_that("a URL is read", {
  expect_equal(nrow(read_panel(address("new/master/dati-regioni/dpc-a.csv?raw=true"))), 6L)
  expect_refusal(read_panel(address("gone/a.csv")), "404")
})

test_that("only a whole download replaces the cached copy", {
  # The server keeps the connection of a cut download open, until R gives up.
  withr::local_options(timeout = 5)
  cache <- tempfile()
  fetch <- function(mode) download_italy(cache = cache, repository = address(mode))
  expect_refusal(fetch("gone"), "404")
  path <- fetch("old")
  for (mode in c("cut", "page", "gone")) {
    expect_warning(expect_equal(fetch(mode), path), "download failed")
    expect_equal(readLines(path), dpc_lines(1L))
  }
  expect_equal(nrow(read_panel(fetch("new"))), 6L)
  expect_equal(list.files(cache), basename(path))
})

test_that("the file at a commit is fetched once, into R's cache folder", {
  withr::local_envvar(R_USER_CACHE_DIR = tempfile())
  path <- download_italy(commit = "abc1234", repository = address("old"))
  expect_equal(dirname(path), tools::R_user_dir("epispread", "cache"))
  expect_silent(download_italy(commit = "abc1234", repository = address("gone")))
})

test_that("bad arguments are refused", {
  fetch <- function(...) download_italy(..., repository = address("old"))
  expect_refusal(fetch(commit = "../x", cache = tempfile()), "commit")
  expect_refusal(fetch("towns", cache = tempfile()), "level")
  expect_refusal(fetch(cache = text_file("a file")), "cache")
})

test_that("a download that fails at a commit leaves nothing, and a deep cache folder is made", {
  cache <- file.path(tempfile(), "a", "b")
  expect_signal(download_italy("regions", "abc1234", cache, address("page")), "give a complete")
  expect_true(dir.exists(cache))
  expect_equal(list.files(cache), character())
})
