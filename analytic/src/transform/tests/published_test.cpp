// The values of an independent implementation, and those printed in the papers.
#include "support.hpp"

using namespace switchq;
using namespace switchq::test;

namespace {

std::vector<std::filesystem::path> files_named(const char* folder, const std::string& prefix) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(source_file(folder))) {
    if (entry.path().filename().string().starts_with(prefix)) files.push_back(entry.path());
  }
  REQUIRE_FALSE(files.empty());
  return files;
}

void check_expected_rows(const std::filesystem::path& file) {
  INFO(file.filename().string());
  const Scenario scenario = read_scenario(file);
  REQUIRE_FALSE(scenario.expected.empty());
  std::vector<Metric> metrics;
  for (const Expected& expected : scenario.expected) metrics.push_back(expected.quantity.metric);
  const Solution solution = solved(scenario, metrics);
  for (const auto& [quantity, value, tolerance, misprint] : scenario.expected) {
    const Computed row = row_of(solution, quantity.metric, quantity.customer_class, quantity.at);
    INFO(label(row));
    REQUIRE(row.value);
    CHECK(row.error_estimate <= tolerance);
    if (misprint) {
      CHECK_THAT(row.value.value_or(0), !WithinAbs(value, tolerance + row.error_estimate));
    } else {
      CHECK_THAT(row.value.value_or(0), WithinAbs(value, tolerance));
    }
  }
}

}  // namespace

TEST_CASE("every reference value holds") {
  const std::string prefix = GENERATE("scheme-", "mishkoy-", "classes-");
  for (const auto& file : files_named("scenarios/reference", prefix)) check_expected_rows(file);
}
