# The dose that best balances efficacy against side effects
#
# Magnusdottir (2015), "Dose finding studies: optimal designs for the Emax model": the bivariate Emax model.
name: Best dose for two correlated responses (Magnusdottir)
doses: {min: 0, max: 500}

# One curve for each response. Both are known to start at 0.
model:
  type: multi
  responses:
    efficacy: {type: emax, e0: 0, emax: 1, ed50: 1, fixed: [e0]}
    safety: {type: emax, e0: 0, emax: 1, ed50: 3, fixed: [e0]}
response: {type: normal, sd: [1, 1], correlation: 0}

# Estimate the dose at which 1 x efficacy - 1 x safety is greatest.
criterion: {type: best-dose, weights: [1, 1]}

vary:
  model.safety.ed50: [2, 3, 4, 5]
  response.correlation: [-0.5, 0, 0.5, 0.9]
