name: My trial
arms:
  - {name: Placebo, dose: 0}
  - {dose: 10}
  - {dose: 25}
  - {dose: 50}
  - {dose: 100}
response: {sd: 1}
candidates:
  - name: emax
    model: {type: emax, ed50: 20, maxEffect: 0.5}
  - name: linear
    model: {type: linear, maxEffect: 0.5}
test: {alpha: 0.025, power: 0.8}
