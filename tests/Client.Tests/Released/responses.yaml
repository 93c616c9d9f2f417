doses: {min: 0, max: inf}
model:
  type: multi
  responses:
    gain: {type: emax, e0: 0, emax: 1, ed50: 10}
    harm: {type: emax, e0: 0, emax: 1, ed50: 80}
criterion: {type: best-dose}
response: {sd: [0.3, 0.2]}
