# One class and no switchover: M/G/1, with parameters of our own. The values come from the
# Kendall-Takacs equation (section 2 of Mishkoy 2008, Remark 3 of Mishkoy 2014) and from the
# Pollaczek-Khinchin formula (Remark 6). The misprint is what Statement 5 gives with gamma as printed.
name: mishkoy-2014-pollaczek-khinchin
classes:
  - {arrival_rate: 0.6, service: "Er(3, 3)"}
expected:
  - {metric: busy_period_lst, at: 0.5, value: 0.4896496589, tolerance: 1e-9}
  - {metric: busy_period_mean, value: 2.5, tolerance: 1e-9}
  - {metric: joint_pgf, at: [0.5], value: 0.5979073244, tolerance: 1e-9}
  - {metric: mean_number, class: "1", value: 1.2, tolerance: 1e-9}
  - {metric: joint_pgf, at: [0.5], value: 0.795815, tolerance: 1e-6, misprint: true}
