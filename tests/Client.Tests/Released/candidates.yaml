doses: {levels: [0, 10, 25, 50, 100, 150], minShare: [0.25, 0, 0, 0, 0, 0]}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {sd: 0.4}
patients: 120
stages: [{share: 0.5, doses: [0, 10, 25, 50, 100, 150]}, {}]
compare: {equal: {doses: [0, 25, 150]}}
criterion: {type: edp, p: 0.5}
standardError: 10
robust:
  method: bayesian
  candidates:
    - {model: {type: emax, e0: 0, emax: 0.467, ed50: 25}}
    - {model: {type: exponential, e0: 0, e1: 0.08265, delta: 85}}
simulation: {trials: 20, strategies: [adaptive]}
