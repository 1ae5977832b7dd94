# The system of Gh. Mishkoy, "Generalized priority systems. Analytical results and numerical
# algorithms" (2014), with parameters of our own. The right values come from Statement 1, Algorithm
# Tr P12 and formula (7). The misprints take b_k from Statement 2, where it is that of P11.
name: mishkoy-2014-p12
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)", switchover: Exp(5)}
  - {arrival_rate: 0.2, service: "Er(3, 3)", switchover: "Er(2, 4)"}
preemption: P12
measure:
  pgf_points: [[0.5, 0.5]]
  transient_times: [1, 5]
expected:
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.5463081047, tolerance: 1e-9}
  - {metric: switch_cycle_lst, class: "2", at: 0.5, value: 0.7582150437, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0.5, value: 0.5221289236, tolerance: 1e-9}
  - {metric: traffic, class: "1", value: 0.1981132075, tolerance: 1e-9}
  - {metric: traffic, class: "2", value: 0.4518798742, tolerance: 1e-9}
  - {metric: busy_period_mean, value: 2.0937614761, tolerance: 1e-9}
  - {metric: idle_probability, value: 0.4885482488, tolerance: 1e-9}
  - {metric: busy_period_mean, value: 1.923632, tolerance: 1e-6, misprint: true}
  - {metric: idle_probability, value: 0.509732, tolerance: 1e-6, misprint: true}
