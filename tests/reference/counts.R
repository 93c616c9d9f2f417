# Writes counts.json: invented counts, analysed by glm, MASS::glm.nb and DoseFinding::MCTtest.
# Rscript counts.R [cases] > counts.json
suppressMessages({library(MASS); library(DoseFinding); library(jsonlite)})
doses <- c(0, 1, 2, 4, 8)
tight <- glm.control(epsilon = 1e-11, maxit = 30)
near <- function(value, relative) list(near = unname(value), relative = relative)

one_case <- function(seed) {
  set.seed(seed)
  size <- c(1.5, 0.4, NA, 8)[seed %% 4 + 1]
  rate <- c(2, 300, 1.2)[seed %% 3 + 1]
  spread <- c(0.3, 1.2, 0, 0.6, 0.1)[seed %% 5 + 1]
  d <- data.frame(dose = rep(doses, 24))
  d$exposure <- signif(exp(rnorm(nrow(d), 0, spread)), 2)
  mean <- rate * d$exposure * exp(2 * d$dose / (1.5 + d$dose))
  d$response <- if (is.na(size)) rpois(nrow(d), mean) else rnbinom(nrow(d), size = size, mu = mean)
  fit <- function(formula) {
    environment(formula) <- parent.frame()
    if (is.na(size)) glm(formula, poisson, d, control = tight) else suppressWarnings(glm.nb(formula, d, control = tight))
  }

  # The Emax curve is a generalised linear model at each ED50.
  at <- function(ed50) fit(response ~ I(dose / (ed50 + dose)) + offset(log(exposure)))
  ed50 <- optimize(function(ed50) -logLik(at(ed50)), c(0.01, 12), tol = 1e-6)$minimum
  emax <- at(ed50)
  x <- cbind(1, d$dose / (ed50 + d$dose), -coef(emax)[2] * d$dose / (ed50 + d$dose)^2)
  se <- sqrt(diag(solve(crossprod(x * sqrt(emax$weights)))))
  line <- fit(response ~ dose + offset(log(exposure)))
  arms <- fit(response ~ 0 + factor(dose) + offset(log(exposure)))
  shapes <- Mods(emax = 1.5, linear = NULL, doses = doses)
  t <- MCTtest(doses, coef(arms), S = vcov(arms), models = shapes, type = "general")$tStat

  expect <- list(
    estimates.e0.value = list(near = unname(coef(emax)[1]), within = 1e-4 * se[1]),
    estimates.emax.value = near(coef(emax)[2], 1e-4), estimates.ed50.value = near(ed50, 1e-4),
    estimates.e0.se = near(se[1], 1e-4), estimates.emax.se = near(se[2], 1e-4), estimates.ed50.se = near(se[3], 1e-4),
    aic = near(AIC(emax) + 2, 1e-8), candidates.1.aic = near(AIC(line), 1e-8),
    candidates.1.estimates.slope.value = near(coef(line)[2], 1e-5),
    candidates.1.estimates.slope.se = near(sqrt(vcov(line)[2, 2]), 1e-5),
    test.statistics.emax.value = near(t["emax"], 1e-6), test.statistics.linear.value = near(t["linear"], 1e-6))
  if (!is.na(size)) expect[c("size", "candidates.1.size")] <- lapply(c(emax$theta, line$theta), near, 1e-5)
  list(
    id = paste0("glm-", seed), command = "fit",
    files = list(data.csv = paste0(paste(capture.output(write.csv(d, row.names = FALSE, quote = FALSE)), collapse = "\n"), "\n")),
    arguments = list("data.csv"),
    study = list(
      doses = list(levels = doses), criterion = list(type = "d"), test = list(alpha = 0.025),
      candidates = list(
        list(model = list(type = "emax", ed50 = 1.5, maxEffect = 1)), list(model = list(type = "linear", maxEffect = 1))),
      response = if (is.na(size)) list(type = "count") else list(type = "count", size = 1)),
    expect = expect)
}

cases <- as.integer(c(commandArgs(TRUE), 6)[1])
cat("[\n", paste(sapply(seq_len(cases), function(seed) toJSON(one_case(seed), auto_unbox = TRUE, digits = I(11))), collapse = ",\n"), "\n]\n", sep = "")
