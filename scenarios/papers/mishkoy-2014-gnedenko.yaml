# Remarks 2 and 4 of Mishkoy (2014), with parameters of our own. Without switchovers the busy period
# is that of Gnedenko's system, and the server's time shares are Danielian's.
name: mishkoy-2014-gnedenko
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)"}
  - {arrival_rate: 0.2, service: "Er(3, 3)"}
preemption: P12
expected:
  - {metric: busy_period_lst, at: 0.5, value: 0.6502240358, tolerance: 1e-9}
  - {metric: serving_probability, class: "1", value: 0.15, tolerance: 1e-9}
  - {metric: serving_probability, class: "2", value: 0.2206666667, tolerance: 1e-9}
  - {metric: idle_probability, value: 0.6293333333, tolerance: 1e-9}
