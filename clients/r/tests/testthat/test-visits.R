test_both_ways("a fit with visits checks the trial against its interim", {
  study <- visit_study(patients = 36, stages = list(list(patients = 24), list()), test = list())
  read <- list(visit_column = "time", baseline_column = "before")
  fit_of <- function(...) quietly(do.call(dg_fit, c(list(study, visit_rows, ...), read)))
  cut <- subset(visit_rows, id <= 24 & (id <= 18 | time == 4))
  record <- withr::local_tempfile()

  interim <- quietly(do.call(dg_interim, c(list(study, cut, record = record), read)))
  fit <- fit_of(interim = interim)

  expect_identical(fit$study$visits$correlation, list(ar = 0.8))
  expect_gt(interim$fit$visits$informationGain, 0)
  expect_true(as.data.frame(fit, table = "interims")$followed)
  expect_error(fit_of(interim = list(interim, record)), "Both", class = "dosegrain_input_error")
  expect_error(dg_interim(study, cut, record = record), "never replaced")
  expect_error(dg_interim(study, cut, record = file.path(record, "none", "record.json")), "cannot be written")

  # Without missed visits, the mixed model gives the analysis of covariance of each visit.
  ancova <- stats::lm(response ~ factor(dose) + before, subset(visit_rows, time == 12))
  expect_equal(subset(fit$tables$visits, time == 12)$difference[-1], unname(coef(ancova)[2:3]), tolerance = 1e-6)
})
