# Example 3 of Mishkoy (2008), with Table III as printed. Rows 3 to 7 are wrong, except for nu_3:
# solver and simulator agree with each other and refute them. They are just as wrong for P22, the
# system that the paper's formulas for P21 describe: try --set preemption=P22.
name: mishkoy-2008-table-3
classes:
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: Exp(200), switchover: Exp(100)}
  - {arrival_rate: 1, service: "U[0, 1]", switchover: Exp(100)}
  - {arrival_rate: 1, service: "U[0, 1]", switchover: Exp(100)}
  - {arrival_rate: 1, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 1, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 1, service: "Er(3, 200)", switchover: Exp(100)}
preemption: P21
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
  - {metric: service_cycle_lst, class: "3", at: 0.1, value: 0.010457, tolerance: 3e-6, misprint: true}
  - {metric: switch_cycle_lst, class: "3", at: 0.1, value: 0.998970, tolerance: 3e-6}
  - {metric: class_period_lst, class: "3", at: 0.1, value: 0.099735, tolerance: 3e-6, misprint: true}
  - {metric: busy_period_lst, class: "3", at: 0.1, value: 0.689462, tolerance: 3e-6, misprint: true}
  - {metric: service_cycle_lst, class: "4", at: 0.1, value: 0.099921, tolerance: 3e-6, misprint: true}
  - {metric: switch_cycle_lst, class: "4", at: 0.1, value: 0.989789, tolerance: 3e-6, misprint: true}
  - {metric: class_period_lst, class: "4", at: 0.1, value: 0.169353, tolerance: 3e-6, misprint: true}
  - {metric: busy_period_lst, class: "4", at: 0.1, value: 0.569836, tolerance: 3e-6, misprint: true}
  - {metric: service_cycle_lst, class: "5", at: 0.1, value: 0.972591, tolerance: 3e-6, misprint: true}
  - {metric: switch_cycle_lst, class: "5", at: 0.1, value: 0.982119, tolerance: 3e-6, misprint: true}
  - {metric: class_period_lst, class: "5", at: 0.1, value: 0.972228, tolerance: 3e-6, misprint: true}
  - {metric: busy_period_lst, class: "5", at: 0.1, value: 0.647840, tolerance: 3e-6, misprint: true}
  - {metric: service_cycle_lst, class: "6", at: 0.1, value: 0.971745, tolerance: 3e-6, misprint: true}
  - {metric: switch_cycle_lst, class: "6", at: 0.1, value: 0.981732, tolerance: 3e-6, misprint: true}
  - {metric: class_period_lst, class: "6", at: 0.1, value: 0.971360, tolerance: 3e-6, misprint: true}
  - {metric: busy_period_lst, class: "6", at: 0.1, value: 0.699508, tolerance: 3e-6, misprint: true}
  - {metric: service_cycle_lst, class: "7", at: 0.1, value: 0.970859, tolerance: 3e-6, misprint: true}
  - {metric: switch_cycle_lst, class: "7", at: 0.1, value: 0.981326, tolerance: 3e-6, misprint: true}
  - {metric: class_period_lst, class: "7", at: 0.1, value: 0.970450, tolerance: 3e-6, misprint: true}
  - {metric: busy_period_lst, class: "7", at: 0.1, value: 0.736105, tolerance: 3e-6, misprint: true}
