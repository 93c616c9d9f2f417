# Each regimen's logistic curve has two nonlinear parameters, and every step of a fit refits the stages' intercepts.
arms:
  - {name: Placebo, dose: 0}
  - {dose: 10, regimen: QD}
  - {dose: 30, regimen: QD}
  - {dose: 100, regimen: QD}
  - {dose: 10, regimen: BID}
  - {dose: 30, regimen: BID}
  - {dose: 100, regimen: BID}
response: {type: binary}
candidates:
  - {name: logistic, model: {type: logistic, ed50: 40, delta: 10, placeboRate: 0.03, maxRate: 0.2}}
  - {name: exponential, model: {type: exponential, delta: 50, placeboRate: 0.03, maxRate: 0.2}}
criterion: {type: med, delta: 0.1}
patients: 280
stages: [{share: 0.4}, {adapt: true, repeat: 2}]
test: {method: combination}
simulation: {trials: 200, truth: logistic}
