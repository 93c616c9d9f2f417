name: The best protocol with ten cohorts for the benchmark of Matsuura et al. (2022)
doses: {levels: [0, 2, 4, 6, 8]}
candidates:
  - {name: linear, model: {type: linear, maxEffect: 1.65}}
  - {name: emax, model: {type: emax, ed50: 0.79, maxEffect: 1.65}, bounds: {ed50: [0.008, 4]}}
  - {name: sigmoid, model: {type: sigmoid-emax, ed50: 4, hill: 5, maxEffect: 1.65}, bounds: {ed50: [0.008, 8], hill: [2, 6]}}
response: {type: normal, sd: 2.1213}
criterion: {type: effects}
robust: {method: bayesian}
test: {alpha: 0.025, method: pooled}
fit: {among: significant}
patients: 150
stages:
  - {patients: 50, doses: [0, 2, 4, 6, 8]}
  - {repeat: 10}
simulation: {trials: 10000, seed: 1, strategies: [adaptive]}
vary:
  simulation.truth:
    - {type: linear, maxEffect: 1.65}
    - {type: emax, ed50: 0.79, maxEffect: 1.65}
    - {type: sigmoid-emax, ed50: 4, hill: 5, maxEffect: 1.65}
optimize:
  minimize: measures.effectError.value
  trials: 500000
  choose:
    stages.0.patients: [30, 50, 70]
    stages.0.weights: [[1, 1, 1, 1, 1], [0.3, 0.4, 0, 0, 0.3], [0.2, 0.6, 0, 0, 0.2], [0.4, 0.2, 0, 0, 0.4]]
    robust:
      - {method: bayesian}
      # The interims keep the stated shapes. The weights undo AIC's charge for the parameters that are held.
      - method: bayesian
        candidates:
          - {name: linear, model: {type: linear, maxEffect: 1.65}}
          - {name: emax, weight: 2.718, model: {type: emax, ed50: 0.79, maxEffect: 1.65}, bounds: {ed50: [0.78, 0.8]}}
          - name: sigmoid
            weight: 7.389
            model: {type: sigmoid-emax, ed50: 4, hill: 5, maxEffect: 1.65}
            bounds: {ed50: [3.99, 4.01], hill: [4.99, 5.01]}
