# Each curve's optimal designs under the other curves
#
# Tables 6.1 and 6.2 of Dette, Kiss, Bevanda and Bretz, "Optimal designs for the EMAX, log-linear and
# exponential model". `dosegrain run` prints one row for each criterion and true curve.
name: Optimal designs under the wrong model (Dette et al.)
doses: {min: 0, max: 150}
model: &emax {type: emax, e0: 0, emax: 0.467, ed50: 25}
criterion: {type: d}

compare:
  emax-d: {doses: [0, 18.75, 150]}
  log-linear-d: {doses: [0, 4.0507, 150]}
  exponential-d: {doses: [0, 95.9927, 150]}
  emax-edp: {doses: [0, 18.75, 150], weights: [0.25, 0.5, 0.25]}
  log-linear-edp: {doses: [0, 4.0507, 150], weights: [0.3386, 0.5, 0.1614]}
  exponential-edp: {doses: [0, 95.9927, 150], weights: [0.2837, 0.5, 0.2163]}

# Whole criteria and models can be varied, like single numbers.
vary:
  criterion:
    - {type: d}
    - {type: edp, p: 0.5}
  model:
    - *emax
    - {type: log-linear, e0: 0, slope: 0.0797, offset: 1}
    - {type: exponential, e0: 0, e1: 0.08265, delta: 85}
