# M/M/n/(m,V) of section 2 of Tikhonenko, with parameters of our own. The values come from its
# formula for r_k. They need the admission rule σ + x ≤ V: under the rule printed in section 1, an
# empty system would admit only volumes above V.
name: tikhonenko-mmn-volume
classes:
  - {arrival_rate: 1.6, service: Exp(1), volume: "Er(2, 2)"}
servers: 2
capacity: 6
volume_limit: 5
expected:
  - {metric: idle_probability, value: 0.1673836869, tolerance: 1e-9}
  - {metric: mean_number, class: "1", value: 2.0561327159, tolerance: 1e-9}
  - {metric: number_pmf, class: "1", at: 2, value: 0.2120366088, tolerance: 1e-9}
  - {metric: loss_probability, value: 0.1265297042, tolerance: 1e-9}
