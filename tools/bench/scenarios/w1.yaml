# W1: M/M/1 at load 0.9.
name: W1
classes:
  - {arrival_rate: 0.9, service: Exp(1)}
expected:
  - {metric: mean_sojourn, class: '1', value: 10, tolerance: 1e-9}
