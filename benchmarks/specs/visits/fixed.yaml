name: A fixed trial whose patients leave for lack of effect
arms: [{dose: 0}, {dose: 10}, {dose: 40}, {dose: 150}]
visits: {times: [2, 4, 8, 12], baseline: true, onset: [0.6, 0.85, 0.98, 1], correlation: {ar: 0.8}}
candidates:
  - {name: emax, model: {type: emax, ed50: 25, maxEffect: 0.5}}
  - {name: linear, model: {type: linear, maxEffect: 0.5}}
test: {}
patients: 160
fit: {intervals: wald}
simulation: {trials: 40000, truth: emax, dropout: 0.25, dropoutOdds: 3}
vary:
  simulation.truth: [flat, emax]
  fit.analysis: [mmrm, completers]
  patients: [48, 160]
