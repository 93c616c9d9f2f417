doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: emax, e0: -1.5, emax: 3, ed50: 25}
response: {type: binary}
criterion: {type: d}
patients: 300
stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]
simulation: {trials: 100000, strategies: [adaptive]}
fit: {stages: adjusted}
