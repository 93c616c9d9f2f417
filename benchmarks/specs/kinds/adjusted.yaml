name: The Emax trial with an intercept for each stage
doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {type: normal, sd: 0.5}
criterion: {type: d}
patients: 300
stages:
  - {patients: 120, doses: [0, 10, 25, 50, 100, 150]}
  - {patients: 180}
simulation: {trials: 2000000, seed: 1, strategies: [adaptive]}
fit: {stages: adjusted}
