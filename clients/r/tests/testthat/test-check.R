test_both_ways("the saved script repeats the fit of a data frame, and replaces no file unasked", {
  needs_dosefinding()
  folder <- withr::local_tempfile()
  fit <- quietly(dg_fit(line_study(), trial))
  paths <- dg_check_script(fit, folder)
  expect_identical(basename(paths), c("check.R", "data.csv"))

  script <- new.env()
  source(paths[1], local = script)
  expect_output(expect_identical(script$check(paths[2]), 0), "AGREED")
  expect_error(dg_check_script(fit, folder), "check.R exists")
})
