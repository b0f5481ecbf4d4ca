library(testthat)
library(epispread)

test_check("epispread")
