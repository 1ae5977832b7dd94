# Example 2 of Mishkoy (2008), with Table II as printed. The scheme is P12, as the example's text
# says; the heading above it says P11. With exponential services the two are the same system.
name: mishkoy-2008-table-2
classes:
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
preemption: P12
measure: {lst_points: [0.1]}
expected:
  - {metric: service_cycle_lst, class: "1", at: 0.1, value: 0.999500, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "1", at: 0.1, value: 0.999001, tolerance: 3e-6}
  - {metric: class_period_lst, class: "1", at: 0.1, value: 0.999498, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "1", at: 0.1, value: 0.998494, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "2", at: 0.1, value: 0.999488, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "2", at: 0.1, value: 0.998986, tolerance: 3e-6}
  - {metric: class_period_lst, class: "2", at: 0.1, value: 0.999485, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "2", at: 0.1, value: 0.998469, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "3", at: 0.1, value: 0.999475, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "3", at: 0.1, value: 0.998970, tolerance: 3e-6}
  - {metric: class_period_lst, class: "3", at: 0.1, value: 0.999472, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "3", at: 0.1, value: 0.998443, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "4", at: 0.1, value: 0.999461, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "4", at: 0.1, value: 0.998954, tolerance: 3e-6}
  - {metric: class_period_lst, class: "4", at: 0.1, value: 0.999458, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "4", at: 0.1, value: 0.998415, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "5", at: 0.1, value: 0.999447, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "5", at: 0.1, value: 0.998938, tolerance: 3e-6}
  - {metric: class_period_lst, class: "5", at: 0.1, value: 0.999444, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "5", at: 0.1, value: 0.998387, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "6", at: 0.1, value: 0.999433, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "6", at: 0.1, value: 0.998921, tolerance: 3e-6}
  - {metric: class_period_lst, class: "6", at: 0.1, value: 0.999430, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "6", at: 0.1, value: 0.998358, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "7", at: 0.1, value: 0.999418, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "7", at: 0.1, value: 0.998903, tolerance: 3e-6}
  - {metric: class_period_lst, class: "7", at: 0.1, value: 0.999415, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "7", at: 0.1, value: 0.998328, tolerance: 3e-6}
