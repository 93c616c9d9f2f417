test_that("a decision is planned, simulated, stressed and taken", {
  needs_command()
  study <- dg_study(
    arms = data.frame(name = c("Placebo", "Low", "High"), dose = c(0, 10, 20)),
    candidates = list(list(name = "line", model = list(type = "linear", maxEffect = 2))),
    response = list(sd = 1),
    prior = list(control = list(history = data.frame(mean = c(1, 1.2), se = 0.2))),
    decision = list(minimum = 0.5, target = 2, dose = c(effect = 1.5, probability = 0.7)),
    patients = 18,
    simulation = list(trials = 200)
  )

  plan <- quietly(dg_design(study))
  expect_equal(plan$prior$control$mean, 1.1, tolerance = 1e-6)
  expect_equal(nrow(as.data.frame(plan, table = "borrowing")), 4)
  expect_gt(plotted(plan, what = "prior")[4], max(plan$tables[["prior-curves"]]$q95))

  campaign <- quietly(dg_run(study))
  decisions <- as.data.frame(campaign, table = "decisions")
  expect_equal(decisions$trueEffect, c(2, 0))
  expect_equal(decisions$go + decisions$consider + decisions$stop, c(1, 1))
  expect_gt(plotted(campaign)[2], 2)

  stress <- quietly(dg_stress(study))
  expect_gt(plotted(stress)[2], stress$departures$control$worstFalseGo$value)

  fit <- quietly(dg_fit(study, trial[c("dose", "response")]))
  expect_identical(fit$decision$outcome, "go")
  expect_output(print(fit), "The decision is go, with 'High'")
  expect_output(print(fit), "goesForward")
  expect_gt(plotted(fit, what = "posterior")[4], max(fit$tables[["posterior-effects"]]$upper))
})
