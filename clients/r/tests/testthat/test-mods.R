doses <- c(0, 10, 25, 50, 100, 150)

test_that("every kind of model has DoseFinding's contrast and power", {
  needs_dosefinding()
  mods <- DoseFinding::Mods(
    linear = NULL, linlog = NULL, quadratic = -0.005, emax = c(5, 25), exponential = 85, logistic = c(50, 11),
    sigEmax = rbind(c(30, 3), c(80, 5)), betaMod = c(0.33, 2.31),
    doses = doses, placEff = 2, maxEff = -0.4, addArgs = list(off = 3, scal = 200)
  )
  study <- dg_study(
    candidates = mods, criterion = list(type = "d"), test = list(), patients = 360,
    compare = list(equal = list(doses = doses))
  )
  plan <- quietly(dg_design(study, server = test_server()))

  expected <- DoseFinding::optContr(mods, w = 1)
  contrasts <- subset(as.data.frame(plan, table = "contrasts"), design == "equal")
  expect_identical(unique(contrasts$candidate), colnames(expected$contMat))
  expect_equal(contrasts$coefficient, c(expected$contMat), tolerance = 1e-8)

  # DoseFinding integrates by simulation, to 0.001 in the level and so to about 0.005 in a power.
  withr::local_seed(1)
  power <- DoseFinding::powMCT(expected, altModels = mods, n = 60, sigma = 1)
  expect_lt(max(abs(subset(as.data.frame(plan, table = "power"), design == "equal")$power - power)), 0.005)
})

test_that("a model without a counterpart is refused", {
  needs_dosefinding()
  mods <- DoseFinding::Mods(linInt = c(0.5, 1), doses = c(0, 1, 2))
  expect_identical(expect_error(dg_candidates(mods), "linInt")$key, "candidates")
})
