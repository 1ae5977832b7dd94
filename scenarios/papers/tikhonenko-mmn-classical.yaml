# The classical M/M/n/m of section 2 of O. Tikhonenko, "General approach to determining the basic
# characteristics of queueing systems with finite total capacity", with parameters of our own:
# n = 2 and m = 4. The values solve its equations (1) to (5).
name: tikhonenko-mmn-classical
classes:
  - {arrival_rate: 1.6, service: Exp(1)}
servers: 2
capacity: 6
expected:
  - {metric: idle_probability, value: 0.1448677415, tolerance: 1e-9}
  - {metric: mean_number, class: "1", value: 2.4528032487, tolerance: 1e-9}
  - {metric: number_pmf, class: "1", at: 2, value: 0.1854307092, tolerance: 1e-9}
  - {metric: loss_probability, value: 0.0759524185, tolerance: 1e-9}
