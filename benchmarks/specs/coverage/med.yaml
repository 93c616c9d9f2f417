name: Coverage of the MED after an adaptive stage and the choice of a curve
doses: {levels: [0, 10, 25, 50, 100, 150], minShare: [0.25, 0, 0, 0, 0, 0]}
candidates:
  - {weight: 2, model: {type: emax, e0: 0, emax: 0.467, ed50: 25}}
  - {model: {type: linear, e0: 0, slope: 0.00267}}
  - {model: {type: exponential, e0: 0, e1: 0.08265, delta: 85}}
  - {model: {type: logistic, e0: 0, emax: 0.4, ed50: 50, delta: 11}}
response: {sd: 0.4}
criterion: {type: med, delta: 0.2}
robust: {method: bayesian}
patients: 360
stages: [{share: 0.5, doses: [0, 10, 25, 50, 100, 150]}, {}]
simulation: {trials: 5000, dropout: 0.1, strategies: [adaptive]}
vary:
  fit:
    - {stages: pooled, intervals: wald, select: aic}
    - {stages: pooled, intervals: wald, select: average}
    - {stages: pooled, intervals: profile, select: aic}
  simulation.truth: [emax, linear, exponential, logistic]
