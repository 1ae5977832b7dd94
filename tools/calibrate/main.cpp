// Measures how often intervals and verdicts are right. docs/calibration.md has the results.
#include <algorithm>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "studies.hpp"

namespace {

using namespace switchq::calibrate;

struct Study {
  std::string_view name;
  bool (*run)(const Size&);
};

constexpr Study studies[] = {
    {"coverage", coverage},         {"small-budgets", small_budgets},
    {"stopping", stopping},         {"false-alarms", false_alarms},
    {"lopsided", lopsided_systems}, {"power", power},
    {"random", random_scenarios},   {"approximations", approximations},
    {"rare", rare_coverage},        {"unflagged", unflagged_coverage},
    {"widths", interval_widths},    {"warnings", needless_warnings},
};

int usage() {
  fmt::print(stderr,
             "Usage: ./dev calibrate [--quick] [--trials=N] [--system=NAME] [STUDY...]\nStudies:");
  for (const Study& study : studies) fmt::print(stderr, " {}", study.name);
  fmt::print(stderr, "\n");
  return 2;
}

}  // namespace

int main(int argc, char** argv) {
  Size size;
  std::vector<Study> chosen;
  for (const std::string& word : std::vector<std::string>(argv + 1, argv + argc)) {
    const auto* study = std::ranges::find(studies, word, &Study::name);
    if (study != std::end(studies)) {
      chosen.push_back(*study);
    } else if (word == "--quick") {
      size.quick = true;
    } else if (word.starts_with("--system=")) {
      size.system = word.substr(word.find('=') + 1);
    } else if (std::sscanf(word.c_str(), "--trials=%zu", &size.most_trials) != 1) {
      return usage();
    }
  }
  if (chosen.empty()) chosen.assign(std::begin(studies), std::end(studies));

  bool all_passed = true;
  for (const Study& study : chosen) {
    const bool passed = study.run(size);
    fmt::print("\n{}: target {}\n\n", study.name, passed ? "met" : "MISSED");
    std::fflush(stdout);
    all_passed &= passed;
  }
  return all_passed ? 0 : 1;
}
