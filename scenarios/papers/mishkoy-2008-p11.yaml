# Scheme P11 of Mishkoy (2008) on a small system of our own. The right values come from its equations
# (3) to (6). The misprint is what Algorithm P11 gives, which closes a bracket too early in h_k.
name: mishkoy-2008-p11
classes:
  - {arrival_rate: 0.3, service: "Er(2, 4)", switchover: Exp(5)}
  - {arrival_rate: 0.2, service: "Er(3, 3)", switchover: "Er(2, 4)"}
preemption: P11
expected:
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.5581814693, tolerance: 1e-9}
  - {metric: switch_cycle_lst, class: "2", at: 0.5, value: 0.7582150437, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0.5, value: 0.5261045762, tolerance: 1e-9}
  - {metric: service_cycle_lst, class: "2", at: 0.5, value: 0.592890, tolerance: 1e-6, misprint: true}
