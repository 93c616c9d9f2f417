test_both_ways("a protocol is written with its gaps, and never replaces an earlier one", {
  study <- dg_study(
    arms = list(list(dose = 0), list(dose = 50), list(dose = 100)),
    model = list(type = "linear", maxEffect = 0.6),
    patients = 120,
    test = list(alpha = 0.025),
    simulation = list(trials = 100)
  )
  out <- file.path(withr::local_tempdir(), "protocol")
  draft <- quietly(dg_protocol(study, out))
  expect_identical(basename(draft$files), list.files(out))
  expect_true("word/document.xml" %in% utils::unzip(draft$files[1], list = TRUE)$Name)
  expect_match(read_text(draft$files[2]), "The trial will enrol 120 patients.", fixed = TRUE)
  expect_equal(draft$design$trial$test$meanPower, stats::power.t.test(40, 0.6)$power, tolerance = 0.01)
  expect_true("intercurrent events" %in% as.data.frame(draft)$topic)
  expect_output(print(draft), "The draft states a trial of 120 patients")
  page <- dg_report(draft, withr::local_tempfile(fileext = ".html"))
  expect_identical(trimws(read_text(page)), trimws(read_text(draft$files[2])))
  expect_error(dg_report(draft, withr::local_tempfile(), blinded = TRUE), "Only an interim")
  expect_error(plot(draft), "figures are in .*protocol.docx", class = "dosegrain_error")
  expect_error(dg_protocol(study, out), "is never replaced")
})
