doses: {min: 0, max: 150}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {type: normal, sd: 0.5}
criterion: {type: t, rival: {type: linear, e0: 0, slope: 0.003}}
patients: 300
stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]
simulation: {trials: 400000, strategies: [adaptive]}
