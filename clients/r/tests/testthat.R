library(testthat)
library(dosegrain)

test_check("dosegrain")
