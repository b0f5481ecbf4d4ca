# The Makefile's entry point: `Rscript tools/make.R check-install` calls make_check_install().
options(warn = 1L)
# Otherwise processx hides the end of forked children from the parallel package.
Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
for (script in setdiff(dir("tools", "[.]R$"), c("make.R", "torture.R"))) {
  source(file.path("tools", script))
}
use_library(project_library())
use_test_data()

target <- match.fun(paste0("make_", chartr("-", "_", commandArgs(trailingOnly = TRUE))))
quit(status = if (attempt(target())) 0L else 1L)
