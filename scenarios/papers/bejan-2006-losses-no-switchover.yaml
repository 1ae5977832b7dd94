# The second system in section 1.1 of Bejan (2006), with parameters of our own: losses, and no
# switchovers. The values come from the equations printed there.
name: bejan-2006-losses-no-switchover
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)"}
  - {arrival_rate: 0.2, service: "Er(3, 3)"}
preemption: {switchover: repeat, service: loss}
expected:
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.6379694262, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0.5, value: 0.6810153568, tolerance: 1e-9}
