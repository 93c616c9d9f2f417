# So few patients leave most parameters of the two curves undetermined, and their profile likelihoods flat.
doses: {levels: [0, 10, 25, 50, 100, 150]}
response: {type: count, size: 20}
candidates:
  - {name: sigmoid-emax, model: {type: sigmoid-emax, maxEffect: -0.7, ed50: 60, hill: 4, placebo: 1}, weight: 2}
  - {name: logistic, model: {type: logistic, maxEffect: -0.7, ed50: 60, delta: 15, placebo: 1}}
criterion: {type: edp, p: 0.5}
robust: {method: bayesian}
patients: 60
stages: [{share: 0.3, doses: [0, 10, 25, 50, 100, 150]}, {repeat: 2}]
test: {method: combination, alpha: 0.025}
fit: {intervals: profile, select: aic, among: significant}
accrual: {rate: 5, followUp: 1, pause: true}
simulation: {trials: 100, seed: 218}
