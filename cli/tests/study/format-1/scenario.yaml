# `out` is this study's folder as switchq 0.1.0 wrote it.
classes:
  - {name: a, arrival_rate: 0.5, service: Exp(1), switchover: Exp(10)}
run: {arrivals: 1e4, estimator: direct}
study: {vary: {capacity: [2, 3]}, metrics: [mean_number]}
