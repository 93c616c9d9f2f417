name: The Emax trial with counts and an intercept for each stage
doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: emax, e0: 0, emax: 1, ed50: 25}
response: {type: count, size: 2}
criterion: {type: d}
patients: 300
stages:
  - {patients: 120, doses: [0, 10, 25, 50, 100, 150]}
  - {patients: 180}
simulation: {trials: 40000, seed: 1, strategies: [adaptive]}
fit: {stages: adjusted}
