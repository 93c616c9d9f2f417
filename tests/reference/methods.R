# Writes the cases with which `dosegrain verify` checks the analyses. No number comes from DoseGrain.
# Needs DoseFinding, emmeans, jsonlite, MASS and mmrm.
#
#   Rscript tests/reference/methods.R src/Client/Verification/Methods

suppressMessages({
  library(DoseFinding)
  library(emmeans)
})
folder <- commandArgs(trailingOnly = TRUE)[1]
set.seed(2026)

computed <- function(how, ..., data = "invented data") {
  versions <- vapply(c(...), function(package) paste(package, packageVersion(package)), "")
  paste0("Computed on ", data, " with ", toString(c(paste("R", getRversion()), versions)), ": ", how, ".")
}
near <- function(paths, values, within) {
  setNames(lapply(unname(values), function(value) list(near = signif(value, 9), within = within)), paths)
}
case <- function(id, source, study, data, ...) {
  csv <- paste0(capture.output(write.csv(data, row.names = FALSE, quote = FALSE, na = "")), "\n", collapse = "")
  list(id = id, source = source, study = study, csv = csv, expect = c(...))
}
save_cases <- function(group, ...) {
  lines <- vapply(list(...), jsonlite::toJSON, "", auto_unbox = TRUE, digits = NA)
  writeLines(c("[", paste(lines, collapse = ",\n"), "]"), file.path(folder, paste0(group, ".json")))
}
of_arms <- function(field, arms) sprintf("arms.%d.%s", arms, field)
of_test <- function(field, names) sprintf("test.statistics.%s.%s", names, field)

doses <- c(0, 10, 40, 150)
arms <- lapply(doses, function(dose) list(dose = dose))
candidates <- list(
  list(name = "emax", model = list(type = "emax", ed50 = 25, maxEffect = 0.5)),
  list(name = "linear", model = list(type = "linear", maxEffect = 0.5))
)
shapes <- Mods(emax = 25, linear = NULL, doses = doses)
study <- list(arms = arms, candidates = candidates, test = list(alpha = 0.025), fit = list(intervals = "wald"))
with_keys <- function(...) modifyList(study, list(...))
exactly <- mvtnorm.control(maxpts = 5e6, abseps = 1e-6)
truth <- function(dose) 1.2 * dose / (dose + 25)

contrast_test <- function(means, covariance, df, within = 1e-6, p = TRUE, contrasts = NULL) {
  test <- MCTtest(
    doses, means, models = shapes, S = covariance, df = df, type = "general", mvtcontrol = exactly, contMat = contrasts
  )
  c(
    near(of_test("value", names(test$tStat)), test$tStat, within),
    if (p) near(of_test("p", names(test$tStat)), attr(test$tStat, "pVal"), 2e-4)
  )
}
differences <- function(means, within) {
  table <- summary(contrast(means, "trt.vs.ctrl"), adjust = "none")
  near(c(of_arms("difference.value", 1:3), of_arms("difference.se", 1:3)), c(table$estimate, table$SE), within)
}
fitted_means <- function(means) summary(means)$emmean

# Arms ----

trial <- data.frame(dose = rep(doses, c(20, 10, 10, 14)))
trial$baseline <- round(rnorm(nrow(trial), 20, 4), 1)
trial$response <- round(0.1 * trial$baseline + truth(trial$dose) + rnorm(nrow(trial)), 2)
model <- lm(response ~ factor(dose) + baseline, trial)
means <- emmeans(model, "dose")
dunnett <- contrast(means, "trt.vs.ctrl")
adjusted_p <- vapply(summary(dunnett)$t.ratio, function(t) {
  1 - mvtnorm::pmvt(upper = rep(t, 3), df = model$df.residual, corr = cov2cor(vcov(dunnett)), algorithm = exactly)[1]
}, 0)
ancova <- case(
  "covariate-and-dunnett", computed("lm, emmeans, pmvt and MCTtest", "emmeans", "mvtnorm", "DoseFinding"),
  with_keys(fit = list(covariates = list("baseline"))), trial,
  near(of_arms("mean.value", 0:3), fitted_means(means), 1e-6), differences(means, 1e-6),
  near(of_arms("difference.adjustedP", 1:3), adjusted_p, 2e-4),
  contrast_test(fitted_means(means), vcov(means), model$df.residual)
)

groups <- data.frame(dose = doses, n = c(60, 20, 20, 30), mean = c(0.05, 0.3, 0.35, 0.7), sd = c(1, 1.2, 1.5, 2))
variances <- groups$sd^2 / groups$n
contrasts <- optContr(shapes, w = groups$n)$contMat
satterthwaite <- apply(contrasts^2 * variances, 2, function(parts) sum(parts)^2 / sum(parts^2 / (groups$n - 1)))
unequal <- case(
  "unequal-variances", computed("optContr, and MCTtest with Satterthwaite's degrees of freedom", "DoseFinding"),
  with_keys(test = list(variance = "byArm")), groups,
  contrast_test(groups$mean, diag(variances), floor(min(satterthwaite)), contrasts = contrasts)
)

trial <- data.frame(dose = rep(c(doses, "Reference"), each = 12))
dose <- rep(c(doses, 0), each = 12)
active <- as.numeric(trial$dose == "Reference")
trial$response <- round(truth(dose) + 0.6 * active + rnorm(nrow(trial), sd = 0.3), 2)
# The curve is written in terms of the dose that matches the comparator, so that nls() gives its standard error.
model <- nls(
  response ~ e0 + emax * ifelse(active == 1, match / (match + ed50), dose / (dose + ed50)), trial["response"],
  start = list(e0 = 0, emax = 1.2, ed50 = 25, match = 25), control = list(tol = 1e-7)
)
comparator <- case(
  "matching-dose", computed("nls"),
  list(
    arms = c(arms, list(list(name = "Reference", comparator = TRUE, effect = 0.3))), candidates = candidates[1],
    criterion = list(type = "match", arm = "Reference"), fit = list(intervals = "wald")
  ),
  trial, near(paste0("targets.matchingDose.", c("value", "se")), coef(summary(model))["match", 1:2], 1e-3)
)

bays <- data.frame(
  dose = c("Placebo", "2.5 QD", "10 QD", "50 QD", "150 QD", "5 BID", "10 BID", "50 BID", "100 BID"),
  estimate = c(-0.55, -1.78, -1.95, -3.29, -4.43, -1.14, -2.74, -4.03, -4.47),
  se = c(0.500009, 0.727054, 0.719401, 0.78828, 0.489805, 0.696441, 0.69389, 0.727054, 0.52552)
)
daily <- c(0, 2.5, 10, 50, 150, 5, 10, 50, 100)
regimen <- c("none", rep(c("QD", "BID"), each = 4))
statistic <- function(name) {
  own <- which(regimen %in% c("none", name))
  falling <- Mods(emax = 5, doses = daily[own], maxEff = -3)
  MCTtest(daily[own], bays$estimate[own], models = falling, S = diag(bays$se[own]^2), type = "general")$tStat
}
model <- nls(
  estimate ~ e0 + emax * daily / (daily + ifelse(regimen == "BID", bid, qd)), bays, weights = 1 / se^2,
  start = list(e0 = -1, emax = -4, qd = 20, bid = 20), control = list(tol = 1e-7, maxiter = 500)
)
regimens <- case(
  "two-regimens",
  computed("MCTtest and nls", "DoseFinding", data = "the means of Bays and others (2020), as DoseFinding gives them,"),
  list(
    arms = lapply(seq_along(daily), function(i) {
      c(list(name = bays$dose[i], dose = daily[i]), if (i > 1) list(regimen = regimen[i]))
    }),
    candidates = list(list(name = "emax", model = list(type = "emax", ed50 = 5, maxEffect = -3))),
    test = list(alpha = 0.025), fit = list(shared = list("emax"), intervals = "wald")
  ),
  bays, near(of_test("value", c("emax/QD", "emax/BID")), c(statistic("QD"), statistic("BID")), 1e-6),
  near(sprintf("regimens.%s.value", c("QD.estimates.emax", "QD.estimates.ed50", "BID.estimates.ed50")), coef(model)[-1],
    1e-3)
)

trial <- data.frame(dose = rep(doses, each = 25), exposure = round(runif(100, 0.5, 1.5), 2))
trial$response <- rnbinom(100, size = 2, mu = trial$exposure * exp(0.5 + 0.6 * truth(trial$dose)))
model <- MASS::glm.nb(response ~ 0 + factor(dose) + offset(log(exposure)), trial, control = glm.control(1e-12, 100))
counts <- case(
  "counts-with-exposure", computed("glm.nb and MCTtest", "MASS", "DoseFinding"),
  with_keys(response = list(type = "count", size = 2), test = list(method = "pooled")), trial,
  near(of_arms("rateRatio.value", 1:3), exp(coef(model)[-1] - coef(model)[1]), 1e-5),
  contrast_test(coef(model), vcov(model), Inf, 1e-4)
)

trial <- data.frame(dose = rep(doses, each = 30))
trial$response <- ifelse(runif(120) < 0.1, NA, rbinom(120, 1, plogis(-1 + truth(trial$dose))))
model <- glm(response %in% 1 ~ 0 + factor(dose), binomial, trial, control = glm.control(1e-14, 100))
binary <- case(
  "non-responders", computed("glm and MCTtest", "DoseFinding"),
  with_keys(response = list(type = "binary"), test = list(method = "pooled"), fit = list(missing = "nonResponder")),
  trial, near(of_arms("oddsRatio.value", 1:3), exp(coef(model)[-1] - coef(model)[1]), 1e-5),
  contrast_test(coef(model), vcov(model), Inf, 1e-5)
)
save_cases("arms", ancova, unequal, comparator, regimens, counts, binary)

# Stages ----

trial <- data.frame(dose = c(rep(doses, each = 8), rep(doses, c(16, 4, 4, 8))), stage = rep(0:1, each = 32))
trial$response <- round(truth(trial$dose) + 0.5 * trial$stage + rnorm(64, sd = 0.7), 2)
model <- lm(response ~ factor(dose) + factor(stage), trial)
means <- emmeans(model, "dose")
curve <- fitMod(dose, response, trial, "emax", addCovars = ~stage, bnds = c(0.15, 225))
stages <- list(list(patients = 32), list(patients = 32, ratios = c(4, 1, 1, 2)))
save_cases("stages", case(
  "adjusted-for-the-stage", computed("lm, emmeans, MCTtest and fitMod", "emmeans", "DoseFinding"),
  c(study, list(stages = stages)), trial, differences(means, 1e-6),
  contrast_test(fitted_means(means), vcov(means), model$df.residual),
  near(c("estimates.emax.value", "estimates.ed50.value"), coef(curve)[2:3], 1e-3)
))

# Visits ----

times <- c(4, 8, 12)
scatter <- MASS::mvrnorm(56, rep(0, 4), 0.7^abs(outer(0:3, 0:3, `-`)))
trial <- data.frame(subject = rep(1:56, each = 3), dose = rep(doses, each = 42), visit = times)
trial$baseline <- round(10 + scatter[trial$subject, 1], 1)
trial$response <- round(truth(trial$dose) * trial$visit / 12 + as.vector(t(scatter[, -1])), 2)
trial$response[runif(168) < 0.015 * trial$visit] <- NA
frame <- transform(trial, subject = factor(subject), dose = factor(dose), visit = factor(visit))
mixed <- function(id, structure, name) {
  model <- mmrm::mmrm(
    response ~ visit * (dose + baseline), frame, covariance = mmrm::cov_struct(structure, "visit", "subject"),
    optimizer = "nlminb"
  )
  means <- emmeans(model, "dose", at = list(visit = "12"))
  case(
    id, computed("mmrm by REML with Satterthwaite's degrees of freedom, and MCTtest", "mmrm", "emmeans", "DoseFinding"),
    with_keys(visits = list(times = times, baseline = TRUE), fit = list(covariance = list(name))), trial,
    differences(means, 1e-4), near(of_arms("difference.df", 1:3), summary(contrast(means, "trt.vs.ctrl"))$df, 0.02),
    near(sprintf("visits.sd.%d", 0:2), sqrt(diag(mmrm::VarCorr(model))), 1e-4),
    contrast_test(fitted_means(means), vcov(means), Inf, 1e-3, p = FALSE)
  )
}
save_cases("visits", mixed("mmrm-unstructured", "us", "unstructured"), mixed("mmrm-ar1", "ar1", "ar1"))

# Decisions ----

# The posterior on a plain grid over the largest effect and the ED50. `control` is the prior density of the control's
# mean, which has a grid too. The minimum and the target lie between two cells.
posterior <- function(groups, sd, control, minimum, target) {
  effects <- sd * seq(-1.995, 2.995, by = 0.01)
  levels <- groups$mean[1] + sd * seq(-1.5, 1.5, by = 0.005)
  weights <- groups$n / sd^2
  given_shape <- function(shape) {
    residuals <- groups$mean - outer(shape, effects)
    centre <- colSums(weights * residuals) / sum(weights)
    about_centre <- colSums(weights * sweep(residuals, 2, centre)^2)
    over_levels <- exp(-sum(weights) * outer(centre, levels, `-`)^2 / 2) %*% control(levels)
    exp(-about_centre / 2) * drop(over_levels) * dnorm(effects, 0, sd)
  }
  edges <- seq(log(0.15), log(225), length.out = 301)
  ed50 <- exp(edges[-1] - diff(edges) / 2)
  prior <- diff(pnorm(edges, log(25), 0.7))
  emax <- sapply(ed50, function(half) given_shape(doses / (doses + half) * (150 + half) / 150)) %*% prior / sum(prior)
  both <- cbind(emax, given_shape(doses / 150))
  both <- both / sum(both)
  near(
    c("decision.aboveMinimum", "decision.aboveTarget", "posterior.candidates.emax", "posterior.candidates.linear"),
    c(sum(both[effects > minimum, ]), sum(both[effects > target, ]), colSums(both)), 1e-3
  )
}

# The meta-analytic predictive density of a new control, with a vague part of the same mean.
predictive <- function(history, heterogeneity, robust, sd) {
  tau <- heterogeneity * seq(0.0025, 6, by = 0.005)
  parts <- sapply(tau, function(spread) {
    weights <- 1 / (history$se^2 + spread^2)
    mean <- sum(weights * history$mean) / sum(weights)
    evidence <- sqrt(prod(weights) / sum(weights)) * exp(-sum(weights * (history$mean - mean)^2) / 2)
    c(evidence * dnorm(spread, 0, heterogeneity), mean, sqrt(1 / sum(weights) + spread^2))
  })
  share <- parts[1, ] / sum(parts[1, ])
  function(x) {
    historical <- vapply(x, function(at) sum(share * dnorm(at, parts[2, ], parts[3, ])), 0)
    (1 - robust) * historical + robust * dnorm(x, sum(share * parts[2, ]), sd)
  }
}
deciding <- function(sd, control = NULL) {
  list(
    arms = arms, candidates = candidates, benefit = "higher", response = list(sd = sd), fit = list(intervals = "wald"),
    prior = c(list(effect = list(mean = 0, sd = sd), shapeSd = list(ed50 = 0.7)), control),
    decision = list(minimum = 0.2 * sd, target = 0.5 * sd)
  )
}
groups <- data.frame(dose = doses, n = c(50, 40, 40, 50), mean = c(0.05, 0.2, 0.3, 0.45), sd = 1)
flat <- case(
  "go-or-stop", computed("sums over a grid of the parameters, with no package"), deciding(1), groups,
  posterior(groups, 1, function(x) rep(1, length(x)), 0.2, 0.5)
)
crohn <- data.frame(mean = c(-51, -49, -36, -47, -90, -54), se = 88 / sqrt(c(74, 166, 328, 20, 25, 58)))
groups <- data.frame(dose = doses, n = c(20, 40, 40, 40), mean = c(-30, -35, -20, -10), sd = 88)
borrowed <- case(
  "borrowed-control",
  computed(
    "sums over a grid of the parameters, with no package",
    data = "invented data and the placebo arms of Hueber and others (2012), as RBesT gives them,"
  ),
  deciding(88, list(control = list(history = crohn, heterogeneity = 44, robust = 0.2))), groups,
  posterior(groups, 88, predictive(crohn, 44, 0.2, 88), 17.6, 44)
)
save_cases("decisions", flat, borrowed)
