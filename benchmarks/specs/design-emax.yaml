name: D-optimal Emax design
doses: {levels: [0, 10, 25, 50, 100, 150]}
model: {type: emax, e0: 0, emax: 0.467, ed50: 25}
criterion: {type: d}
patients: 300
