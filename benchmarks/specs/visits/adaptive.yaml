name: An interim at 50 completers places the rest, and patients leave for lack of effect
arms: [{dose: 0}, {dose: 10}, {dose: 40}, {dose: 150}]
visits: {times: [2, 4, 8, 12], baseline: true, onset: [0.6, 0.85, 0.98, 1], correlation: {ar: 0.8}}
candidates:
  - {name: emax, model: {type: emax, ed50: 25, maxEffect: 0.5}}
  - {name: linear, model: {type: linear, maxEffect: 0.5}}
criterion: {type: med, delta: 0.3}
test: {trials: 60000}
patients: 160
accrual: {rate: 2}
stages: [{completers: 50}, {adapt: true}]
fit: {intervals: wald}
simulation: {trials: 60000, truth: flat, dropout: 0.25, dropoutOdds: 3, strategies: [trial]}
vary:
  test.method: [calibrated, combination, pooled]
