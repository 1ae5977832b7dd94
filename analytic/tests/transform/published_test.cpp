// The values of an independent implementation, and those printed in the papers.
#include <switchq/transforms.hpp>

#include "support.hpp"
#include "transform/transform.hpp"

namespace switchq::analytic::transform::test {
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

TEST_CASE("the papers' values hold, and their misprints do not") {
  const std::string prefix = GENERATE("mishkoy-", "bejan-");
  for (const auto& file : files_named("scenarios/papers", prefix)) check_expected_rows(file);
}

TEST_CASE("Table I is overloaded from class 5 on, and the classes above keep their results") {
  const Scenario scenario =
      read_scenario(source_file("scenarios/papers/mishkoy-2008-table-1.yaml"));
  const std::vector<Stability> verdicts = transform_stability(scenario);
  const Solution solution = solved(scenario, {Metric::traffic, Metric::mean_sojourn});
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    CHECK(verdicts[k] == (k < 4 ? Stability::stable : Stability::unstable));
    CHECK((row_of(solution, Metric::traffic, k).value < 1) == (k < 4));
    CHECK(row_of(solution, Metric::mean_sojourn, k).value.has_value() == (k < 4));
  }
}

TEST_CASE("the means of Statement 2 do not hold for the first class") {
  const Scenario scenario = read_scenario(source_file("scenarios/papers/mishkoy-2014-p12.yaml"));
  // Nothing interrupts class 1, so its service cycle is its service, of mean 0.5.
  const double s = 1e-12;
  CHECK_THAT(Transforms(scenario).at(s)[0].service_cycle.complement.real() / s,
             WithinRel(0.5, 1e-9));
  const double printed =
      row_of(solved(scenario, {Metric::traffic}), Metric::traffic, 0).value.value_or(0) / 0.3;
  CHECK_THAT(printed, WithinAbs(0.660377, 1e-6));
}

}  // namespace switchq::analytic::transform::test
