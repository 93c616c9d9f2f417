doses: {min: 0, max: 150}
model:
  type: multi
  responses:
    efficacy: {type: emax, e0: 0, emax: 1, ed50: 10}
    safety: {type: emax, e0: 0, emax: 1, ed50: 80}
response: {type: normal, sd: [0.3, 0.2], correlation: 0.5}
criterion: {type: best-dose, weights: [1, 1]}
patients: 300
stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]
simulation: {trials: 60000, strategies: [adaptive]}
