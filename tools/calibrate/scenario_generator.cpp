#include "scenario_generator.hpp"

#include <cmath>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "draws.hpp"

namespace switchq::calibrate {
namespace {

using fmt::format;

/// A uniform draw would seldom have an exact method, so each family aims at one.
enum class Family { unbounded, markovian, many_servers, product_form, two_exponential, anything };

class Generator : Draws {
 public:
  explicit Generator(std::uint64_t number) : Draws(number), number_(number) {}

  std::string scenario() {
    using enum Family;
    family_ = pick({unbounded, unbounded, unbounded, markovian, markovian, markovian, many_servers,
                    product_form, product_form, two_exponential, anything});
    time_unit_ = pick({1.0, 1.0, 1.0, 1e-6, 1e4});
    class_count_ = family_ == two_exponential ? 2 : whole(1, family_ == unbounded ? 5 : 3);
    std::string text = format("name: random-{}\n", number_) + service_system();
    text += limits();
    const bool may_overload = family_ != unbounded || chance(0.25);
    const double load = static_cast<double>(servers_) * between(0.05, may_overload ? 1.6 : 0.8);
    text += "classes:\n";
    for (int k = 1; k <= class_count_; ++k) text += customer_class(k, load / class_count_);
    return text + measure();
  }

 private:
  std::string phase_type(double mean) {
    const double rate = 1 / mean;
    switch (whole(0, 3)) {
      case 0:
        return format("Exp({:.3g})", rate);
      case 1:
        return format("{{dist: erlang, k: {}, mean: {:.3g}}}", whole(2, 3), mean);
      case 2:
        return format(
            "{{dist: hyperexponential, probabilities: [0.1, 0.9], rates: [{:.3g}, {:.3g}]}}",
            rate / 4, 1.5 * rate);
      default:
        return format(
            "{{dist: phase_type, initial: [0.7, 0.3], generator: [[{:.3g}, {:.3g}], [{:.3g}, "
            "{:.3g}]]}}",
            -2 * rate, rate, rate / 2, -1.5 * rate);
    }
  }

  std::string any_distribution(double mean) {
    switch (whole(0, 10)) {
      case 0:
        return format("{:.2g}", mean);
      case 1:
        return format("{{dist: gamma, shape: {:.2g}, mean: {:.3g}}}", between(0.3, 5), mean);
      case 2:
        return format("'U[{:.2g}, {:.2g}]'", pick({0.0, mean / 2}), 1.7 * mean);
      case 3:
        return format("{{dist: discrete, values: [{:.2g}, {:.2g}], probabilities: [0.6, 0.4]}}",
                      pick({0.0, mean / 2}), 2 * mean);
      case 4:
        return format("{{dist: lognormal, mean: {:.3g}, sd: {:.3g}}}", mean,
                      mean * between(0.2, 2));
      case 5:
        return format("{{dist: weibull, shape: {:.2g}, scale: {:.3g}}}", between(0.6, 3), mean);
      case 6:
        return format("{{dist: pareto, shape: {:.2g}, min: {:.3g}}}", between(1.5, 7), 0.7 * mean);
      case 7:
        return mean > 0.3 && mean < 3 ? "{dist: empirical, file: sample.csv, column: value}"
                                      : phase_type(mean);
      default:
        return phase_type(mean);
    }
  }

  std::string time(double mean) {
    mean *= time_unit_;
    if (family_ == Family::markovian) return phase_type(mean);
    return exponential_ ? format("Exp({:.3g})", 1 / mean) : any_distribution(mean);
  }

  std::string service_system() {
    using enum Family;
    if (family_ == two_exponential) {
      exponential_ = true;
      return "";
    }
    if (family_ == product_form) {
      const int kind = whole(0, 2);
      if (kind == 0) return "discipline: processor_sharing\n";
      servers_ = whole(1, 6);
      exponential_ = kind == 1;
      if (exponential_) class_count_ = 1;
      return format("servers: {}\ncapacity: {}\n", servers_,
                    servers_ + (exponential_ ? whole(0, 9) : 0));
    }
    if (family_ == many_servers || (family_ == anything && chance(0.4))) servers_ = whole(2, 4);
    exponential_ = family_ == many_servers;
    switches_ = servers_ == 1 && chance(0.75);
    const char* switch_rule = switches_ ? pick({"resume", "repeat"}) : "resume";
    return format("servers: {}\npreemption: {{switchover: {}, service: {}}}\n", servers_,
                  switch_rule, pick({"resume", "repeat", "repeat_identical", "loss", "none"}));
  }

  [[nodiscard]] bool needs_a_chain() const {
    return family_ == Family::markovian || family_ == Family::many_servers;
  }

  std::string limits() {
    if (family_ == Family::unbounded || family_ == Family::two_exponential) return "";
    has_volume_limit_ = chance(0.6);
    std::string text;
    if (has_volume_limit_) text = format("volume_limit: {}\n", whole(2, needs_a_chain() ? 7 : 14));
    if (family_ != Family::product_form && (!has_volume_limit_ || chance(0.3))) {
      text += format("capacity: {}\n", whole(2, 8));
    }
    return text;
  }

  std::string volume() {
    if (!needs_a_chain()) return any_distribution(between(0.5, 1.5));
    return pick(
        {"1", "1", "2", "0.7", "{dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}"});
  }

  std::string customer_class(int k, double load) {
    const double mean = between(0.4, 1.6);
    const double rate = load * pick({0.1, 0.6, 1.0, 1.0, 1.4}) / mean / time_unit_;
    const bool may_depend = needs_a_chain() || family_ == Family::anything ||
                            (family_ == Family::two_exponential && k == 2);
    std::string text = format("  - service: {}\n", time(mean));
    text += may_depend && chance(0.3) ? format("    arrival_rate: [{:.3g}, {:.3g}, {:.3g}]\n", rate,
                                               1.5 * rate, pick({0.0, rate / 3}))
                                      : format("    arrival_rate: {:.3g}\n", rate);
    if (may_depend && chance(0.3)) text += format("    service_speed: [1, {}]\n", pick({0.8, 1.5}));
    if (switches_ && chance(0.85)) text += format("    switchover: {}\n", time(between(0.02, 0.3)));
    if (switches_ && may_depend && chance(0.3)) {
      const int from = whole(1, class_count_);
      text += format("    switchover_from: {{'{}': {}}}\n", from, time(0.4));
    }
    if (has_volume_limit_ || chance(0.3)) {
      text += format("    volume: {}\n", volume());
      if (!needs_a_chain() && !exponential_ && chance(0.35)) {
        text += format("    service_per_volume: {:.3g}\n", 0.2 * time_unit_);
      }
    }
    if (family_ != Family::unbounded && chance(family_ == Family::two_exponential ? 0.5 : 0.2)) {
      text += format("    capacity: {}\n", whole(1, 6));
    }
    return text;
  }

  std::string measure() {
    std::string text = "measure:\n  numbers_up_to: 5\n";
    if (chance(0.3)) {
      std::vector<double> z(class_count_);
      for (double& each : z) each = whole(0, 10) / 10.0;
      text += format("  pgf_points: [[{}]]\n", fmt::join(z, ", "));
    }
    if (chance(0.2)) text += format("  transient_times: [{:.2g}]\n", time_unit_ * between(0.3, 6));
    return text;
  }

  std::uint64_t number_;
  Family family_ = Family::anything;
  double time_unit_ = 1;
  int class_count_ = 1;
  int servers_ = 1;
  bool exponential_ = false;
  bool switches_ = false;
  bool has_volume_limit_ = false;
};

}  // namespace

std::string random_scenario(std::uint64_t number) { return Generator(number).scenario(); }

}  // namespace switchq::calibrate
