# Only an unstructured covariance has a closed form. Any other is fitted by iteration in every trial.
arms: [{dose: 0}, {dose: 10}, {dose: 30}, {dose: 100}]
visits: {times: [1, 2, 3, 4], baseline: true, correlation: 0.5}
response: {sd: 1}
model: {type: emax, ed50: 15, maxEffect: 0.6}
patients: 240
test: {alpha: 0.025}
fit: {covariance: [compoundSymmetry], intervals: wald}
simulation: {trials: 2000, dropout: 0.2, truth: flat}
