name: Coverage of the ED50 after an adaptive stage
doses: {min: 0, max: 150}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {sd: 0.5}
criterion: {type: edp, p: 0.5}
patients: 300
stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]
fit: {stages: pooled}
simulation: {trials: 20000, strategies: [adaptive]}
vary:
  fit.intervals: [wald, profile]
  simulation.truth.ed50: [5, 10, 25, 60, 100]
