# Two local workers until the calling test ends. Separate R processes need the package installed,
# so a package loaded from source uses forked ones.
local_workers <- function(env = parent.frame()) {
  testthat::skip_if_not_installed("future")
  installed <- file.exists(file.path(getNamespaceInfo("epispread", "path"), "Meta"))
  testthat::skip_if_not(installed || future::supportsMulticore(), "No local workers")
  strategy <- if (installed) future::multisession else future::multicore
  before <- future::plan(strategy, workers = 2)
  withr::defer(future::plan(before), env)
}
