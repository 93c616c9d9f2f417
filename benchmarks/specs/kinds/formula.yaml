doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: formula, mean: "a + b*x/(x + c)", parameters: {a: 0, b: 0.467, c: 25}}
response: {type: normal, sd: 0.5}
criterion: {type: d}
patients: 300
stages: [{share: 0.4, doses: [0, 10, 25, 50, 100, 150]}, {}]
simulation: {trials: 1000000, strategies: [adaptive]}
