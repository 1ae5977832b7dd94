#include "study/threshold.hpp"

#include <cmath>
#include <map>
#include <set>

#include "testing.hpp"

using namespace switchq;
using namespace switchq::studies;

namespace {

/// Searches a known curve, whose estimates are undecided within a factor `noise` of the bound.
struct Curve {
  std::function<double(double)> loss;
  double noise = 1;
  std::size_t affordable = 4000;
  std::set<double> tried;

  Threshold search(const Candidates& candidates, double bound,
                   decltype(&find_smallest) find = find_smallest) {
    return find(candidates, [&](double value, Purpose) {
      if (!tried.insert(value).second) FAIL(value << " was tried twice");
      if (value < candidates.first() || value > candidates.last())
        FAIL(value << " is out of range");
      Trial trial{.ratio = loss(value) / bound, .affordable = affordable};
      if (loss(value) * noise <= bound) trial.outcome = Trial::Outcome::suffices;
      if (loss(value) / noise > bound) trial.outcome = Trial::Outcome::fails;
      return trial;
    });
  }
};

Candidates volume_limits(const std::vector<Distribution>& volumes, Interval between) {
  Scenario scenario;
  for (const Distribution& volume : volumes) scenario.classes.push_back({.volume = volume});
  return Candidates::of({.find = "volume_limit", .between = between}, scenario);
}

double falling(double value) { return std::exp(-value); }

}  // namespace

TEST_CASE("volume limits lie on the lattice of the volumes") {
  const Discrete packets{{64, 576, 1500}, {0.5, 0.3, 0.2}};
  CHECK(volume_limits({packets}, {1501, 9999}).step() == 4.0);
  CHECK(volume_limits({packets}, {1501, 9999}).after(1501) == 1504);
  CHECK(volume_limits({packets}, {1501, 9999}).before(1504) == 1501);
  CHECK(volume_limits({packets}, {1501, 9999}).last() == 9996);
  CHECK(volume_limits({Deterministic{0.1}, Deterministic{0.7}}, {0, 9}).after(0.2) == 0.3);
  CHECK(volume_limits({Deterministic{2e-9}, Deterministic{3e-9}}, {0, 1}).after(6e-9) == 7e-9);
  CHECK(volume_limits({Deterministic{2e9}, Deterministic{0}}, {0, 1e12}).after(6e9) == 8e9);
  CHECK_FALSE(volume_limits({Deterministic{1}, Deterministic{std::sqrt(2)}}, {0, 9}).step());
  CHECK_FALSE(volume_limits({Deterministic{1}, Exponential{1}}, {0, 9}).step());
}

TEST_CASE("counts are whole numbers") {
  const Candidates places =
      Candidates::of({.find = "classes.a.Capacity", .between = {1.5, 7.5}}, {});
  CHECK(places.first() == 2);
  CHECK(places.last() == 7);
  CHECK_THROWS_AS(Candidates::of({.find = "servers", .between = {1.2, 1.8}}, {}), InputError);
}

TEST_CASE("a continuous threshold is found to six digits in any unit") {
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  Curve curve{[&](double value) { return falling(value / unit); }};
  const Found found = curve.search({{0, 1e4 * unit}, std::nullopt}, 1e-9).found;
  // 9 ln 10 = 20.72326...
  CHECK_THAT(found.low.value_or(0), WithinRel(20.7232 * unit, 1e-12));
  CHECK_THAT(found.high.value_or(0), WithinRel(20.7233 * unit, 1e-12));
  CHECK(found.value == found.high);
  CHECK(curve.tried.size() < 40);
  CHECK(*curve.tried.rbegin() < 30 * unit);
}

TEST_CASE("a lone dip is found wherever it lies") {
  for (int dip = 1; dip <= 120; ++dip) {
    Curve curve{[&](double value) { return value == dip || value > 100 ? 0.0 : 1.0; }};
    const Threshold threshold = curve.search({{1, 120}, 1}, 0.5);
    CHECK(threshold.found.value == std::min(dip, 101));
    CHECK(threshold.exhaustive);
    if (dip < 100) CHECK(threshold.found.fails_again.at(0) > dip);
  }
}

TEST_CASE("the teeth are checked where trying every value costs too much") {
  // The loss of small packets jumps whenever one more of 1500 fits.
  const auto saw = [](double value) {
    return falling(std::floor(value / 1500) + std::fmod(value, 1500) / 300);
  };
  Curve curve{.loss = saw, .affordable = 40};
  const Threshold threshold = curve.search({{1500, 1e6}, 4, {1500}}, falling(12.5));
  CHECK(threshold.found.value == 8 * 1500 + 1352);
  CHECK(threshold.found.fails_again.at(0) == 9 * 1500);
  CHECK_FALSE(threshold.exhaustive);
}

TEST_CASE("the range spans the values that noise leaves undecided, and little more") {
  Curve curve{
      .loss = [](double value) { return falling(value / 10); }, .noise = 1.2, .affordable = 40};
  const Found found = curve.search({{1, 1000}, std::nullopt}, falling(20)).found;
  const double doubt = 10 * std::log(1.2);
  CHECK_THAT(found.value.value_or(0), WithinAbs(200, 0.002));
  CHECK_THAT(found.low.value_or(0), WithinAbs(200 - 1.5 * doubt, doubt / 2));
  CHECK_THAT(found.high.value_or(0), WithinAbs(200 + 1.5 * doubt, doubt / 2));
}

TEST_CASE("a search tells no answer from an undecided one") {
  const Found none = Curve{falling}.search({{1, 10}, 1}, 1e-9).found;
  CHECK_FALSE((none.value || none.low || none.high));

  const Found undecided =
      Curve{.loss = falling, .noise = 2}.search({{1, 10}, 1}, falling(9.5)).found;
  CHECK(undecided.low == 9);
  CHECK(undecided.value == 10);
  CHECK_FALSE(undecided.high);
}

TEST_CASE("a narrow sufficient range just past the null values is found") {
  // The idle share at service rate `value`, with arrivals at rate 3.
  const Threshold threshold = find_smallest({{1, 1000}, std::nullopt}, [](double value, Purpose) {
    if (value <= 3) return Trial{Trial::Outcome::fails, std::nullopt, 40};
    const double idle = 1 - 3 / value;
    return Trial{idle <= 0.01 ? Trial::Outcome::suffices : Trial::Outcome::fails, idle / 0.01, 40};
  });
  CHECK_THAT(threshold.found.high.value_or(0), WithinRel(3.00001, 1e-12));
}

TEST_CASE("a search that is cut short claims only what it has shown") {
  const Threshold threshold = find_smallest({{1, 100}, 1}, [](double value, Purpose) {
    return value < 4 ? std::optional(Trial{Trial::Outcome::fails, 2, 40}) : std::nullopt;
  });
  CHECK_FALSE(threshold.finished);
  CHECK(threshold.found.low == 3);
  CHECK_FALSE(threshold.found.value);
}

TEST_CASE("the largest value is found to six digits in any unit") {
  const double unit = GENERATE(1e-9, 1.0, 1e9);
  Curve curve{[&](double value) { return std::exp(value / unit); }};
  const Found found = curve.search({{0, 500 * unit}, std::nullopt}, 1e9, find_largest).found;
  CHECK_THAT(found.low.value_or(0), WithinRel(20.7232 * unit, 1e-12));
  CHECK_THAT(found.high.value_or(0), WithinRel(20.7233 * unit, 1e-12));
  CHECK(found.sufficient == found.low);
  CHECK(curve.tried.size() < 40);
}

TEST_CASE("the largest value is found in a lone dip wherever it lies, and at either end") {
  for (int dip = 0; dip <= 120; ++dip) {
    Curve curve{[&](double value) { return value == dip ? 0.0 : 1.0; }};
    const Threshold threshold = curve.search({{0, 120}, 1}, 0.5, find_largest);
    CHECK(threshold.found.sufficient == dip);
    CHECK_FALSE(std::signbit(threshold.found.sufficient.value_or(-1)));
    CHECK(threshold.exhaustive);
    CHECK(std::ranges::is_sorted(threshold.found.fails_again));
    if (dip > 0) CHECK(threshold.found.fails_again.back() == dip - 1);
  }
}

TEST_CASE("a narrow window between two conditions is found from either end") {
  const auto judge = [](double value, Purpose) {
    Trial trial{Trial::Outcome::suffices, std::max(300.1 / value, value / 300.2), 40};
    if (value < 300.1) trial.failed = {0};
    if (value > 300.2) trial.failed = {1};
    if (!trial.failed.empty()) trial.outcome = Trial::Outcome::fails;
    return trial;
  };
  CHECK(find_smallest({{1, 1000}, std::nullopt}, judge).found.sufficient == 300.1);
  CHECK(find_largest({{1, 1000}, std::nullopt}, judge).found.sufficient == 300.2);
}
