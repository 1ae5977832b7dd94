# Example 1 of Gh. Mishkoy, "On multidimensional analog of Kendall-Takacs equation and its numerical
# solution" (2008), with Table I as printed. Its column pi_kk is class_period_lst. The system is
# overloaded from class 5 on, so those busy periods may never end.
name: mishkoy-2008-table-1
classes:
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
  - {arrival_rate: 10, service: "Er(3, 200)", switchover: Exp(100)}
preemption: P11
measure: {lst_points: [0.1]}
expected:
  - {metric: service_cycle_lst, class: "1", at: 0.1, value: 0.998501, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "1", at: 0.1, value: 0.999001, tolerance: 3e-6}
  - {metric: class_period_lst, class: "1", at: 0.1, value: 0.998238, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "1", at: 0.1, value: 0.997065, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "2", at: 0.1, value: 0.997870, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "2", at: 0.1, value: 0.998708, tolerance: 3e-6}
  - {metric: class_period_lst, class: "2", at: 0.1, value: 0.997295, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "2", at: 0.1, value: 0.995768, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "3", at: 0.1, value: 0.996687, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "3", at: 0.1, value: 0.998157, tolerance: 3e-6}
  - {metric: class_period_lst, class: "3", at: 0.1, value: 0.995065, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "3", at: 0.1, value: 0.992693, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "4", at: 0.1, value: 0.993816, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "4", at: 0.1, value: 0.996818, tolerance: 3e-6}
  - {metric: class_period_lst, class: "4", at: 0.1, value: 0.984686, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "4", at: 0.1, value: 0.978427, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "5", at: 0.1, value: 0.980222, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "5", at: 0.1, value: 0.990463, tolerance: 3e-6}
  - {metric: class_period_lst, class: "5", at: 0.1, value: 0.834719, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "5", at: 0.1, value: 0.775830, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "6", at: 0.1, value: 0.802164, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "6", at: 0.1, value: 0.898404, tolerance: 3e-6}
  - {metric: class_period_lst, class: "6", at: 0.1, value: 0.651123, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "6", at: 0.1, value: 0.539368, tolerance: 3e-6}
  - {metric: service_cycle_lst, class: "7", at: 0.1, value: 0.618285, tolerance: 3e-6}
  - {metric: switch_cycle_lst, class: "7", at: 0.1, value: 0.782853, tolerance: 3e-6}
  - {metric: class_period_lst, class: "7", at: 0.1, value: 0.533606, tolerance: 3e-6}
  - {metric: busy_period_lst, class: "7", at: 0.1, value: 0.399182, tolerance: 3e-6}
