doses: {min: 0, max: 100}
model:
  type: formula
  mean: e0+a*x^h/(x^h+c^h)-b*x/(x+d)
  parameters: {e0: 0, a: 1, h: 2, c: 25, b: 0.5, d: 100}
response: {sd: 0.5}
criterion: {type: d}
patients: 300
robust:
  method: bayesian
  ranges:
    h: [1, 3]
    c: [15, 40]
    d: [60, 150]
