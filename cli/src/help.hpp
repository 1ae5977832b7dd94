// What --help prints below the options.
#pragma once

namespace switchq::cli {

inline constexpr auto general_help = R"(Examples:
  switchq validate router.yaml --report router.html
  switchq simulate router.yaml --arrivals 1e8 --format csv
  switchq solve router.yaml --set classes.bulk.arrival_rate=0.4
  switchq study buffer-size.yaml --out results
  switchq check router.yaml

A scenario can be as short as:
  classes:
    - {arrival_rate: 0.3, service: Exp(1), switchover: 0.1}
    - {arrival_rate: 0.4, service: Exp(2), switchover: 0.1}

Exit status: 0 done or agreement, 1 disagreement, 2 bad input, 3 no conclusion.
"switchq COMMAND --help" lists the options of a command.)";

inline constexpr auto method_help =
    "auto (the default), transform, product_form, brandwajn, markov, matrix_transform, or one of "
    "the approximations mean_admission and tikhonenko_priority";

inline constexpr auto validate_help = R"(Examples:
  switchq validate router.yaml --report router.html
  switchq validate scenarios/*.yaml
  switchq validate router.yaml --reference simpler.yaml --metrics mean_sojourn)";

inline constexpr auto simulate_help = R"(Examples:
  switchq simulate router.yaml --arrivals 1e8 --format csv
  switchq simulate router.yaml --set run.relative_error=0.01 --set run.target=[loss_probability]
  switchq simulate router.yaml --trace events.csv)";

inline constexpr auto solve_help = R"(Examples:
  switchq solve router.yaml --method markov --format json
  switchq solve router.yaml --metrics busy_period_lst --set "measure.lst_points=[0.1, 1]")";

inline constexpr auto study_help = R"(Examples:
  switchq study buffer-size.yaml --set study.such_that.at_most=1e-9
  switchq study loss-curve.yaml --out results --format csv
  mpirun -n 8 switchq study loss-curve.yaml --out results

The scenario says what to study, in one of two ways:
  study: {vary: {volume_limit: {from: 10, to: 100, step: 10}}, metrics: [loss_probability]}
  study: {find: capacity, between: [1, 500], such_that: {metric: loss_probability, at_most: 1e-6}}
A search also takes goal: largest, at_least, a list of conditions, and a list of paths to find.)";

inline constexpr auto fit_help =
    R"(The scenario's classes replay a log. Standard output is the same scenario with
fitted arrival processes, and the comparison with the replay goes to standard error.

Examples:
  switchq fit replay.yaml --report fit.html > fitted.yaml)";

inline constexpr auto check_help = R"(Examples:
  switchq check router.yaml --set preemption=P21)";

}  // namespace switchq::cli
