name: Bayesian D-optimal sigmoid Emax design over wide ranges
doses: {min: 0.001, max: 500}
model: {type: sigmoid-emax, e0: 6, emax: 13, ed50: 115, hill: 4}
criterion: {type: d}
robust:
  method: bayesian
  ranges: {ed50: [5, 450], hill: [0.5, 10]}
