# Otherwise processx hides the end of forked children from the parallel package.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")

library(testthat)
library(epispread)

test_check("epispread")
