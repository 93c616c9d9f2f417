doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
response: {sd: 0.4}
patients: 120
stages: [{share: 0.5, doses: [0, 10, 25, 50, 100, 150]}, {}]
compare: {equal: {doses: [0, 25, 150]}}
criterion: {type: dt, rival: {type: linear, e0: 0, slope: 0.003}}
simulation: {trials: 20, strategies: [adaptive, planned]}
vary: {simulation.truth.ed50: [10]}
