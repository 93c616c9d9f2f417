name: Bayesian D-optimal sigmoid Emax design over four ranges
doses: {min: 0.001, max: 500}
model: {type: sigmoid-emax, e0: 6, emax: 13, ed50: 115, hill: 7}
criterion: {type: d}
robust:
  method: bayesian
  ranges: {e0: [4, 8], emax: [11, 15], ed50: [100, 130], hill: [5, 9]}
