# M/M/1 at load 2, the improper case of Theorem 7 in Bejan (2006): half of the busy periods never end.
# The paper's iteration (17) allows any start in [0, 1]. At s = 0, a start at 1 stays at 1.
name: bejan-2006-overloaded
classes:
  - {arrival_rate: 2, service: Exp(1)}
measure: {lst_points: [0.1, 2]}
expected:
  - {metric: busy_period_lst, at: 2, value: 0.2192235936, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0, value: 0.5, tolerance: 1e-9}
  - {metric: busy_period_lst, at: 0, value: 1, tolerance: 1e-6, misprint: true}
