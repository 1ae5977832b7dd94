#include "scenario_generator.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "distribution_draws.hpp"

namespace switchq::calibrate {
namespace {

using fmt::format;

/// A uniform draw would seldom have an exact method, so each family aims at one.
enum class Family {
  unbounded,
  markovian,
  many_servers,
  general_times,
  product_form,
  two_exponential,
  anything
};

class Generator : DistributionDraws {
 public:
  explicit Generator(std::uint64_t number) : DistributionDraws(number), number_(number) {}

  std::string scenario() {
    using enum Family;
    family_ = pick({unbounded, unbounded, unbounded, markovian, markovian, markovian, markovian,
                    many_servers, many_servers, general_times, general_times, general_times,
                    product_form, product_form, two_exponential, anything});
    time_unit_ = pick({1.0, 1.0, 1.0, 1e-6, 1e4});
    class_count_ = family_ == two_exponential ? 2 : whole(1, family_ == unbounded ? 5 : 3);
    has_policies_ = (needs_few_volumes() || family_ == anything) && chance(0.5);
    has_processes_ = (needs_few_volumes() || family_ == anything) && chance(0.35);
    is_cut_ = needs_a_chain() && chance(0.2);
    if (is_cut_) class_count_ = std::min(class_count_, 2);
    is_marked_ = has_processes_ && chance(0.2);
    std::string text = format("name: random-{}\n", number_) + service_system();
    text += limits();
    text += system_policies();
    const bool may_overload = (family_ != unbounded && !is_cut_) || chance(0.25);
    const double most_load = may_overload ? 1.6 : is_cut_ ? 0.6 : 0.8;
    const double load = static_cast<double>(servers_) * between(0.05, most_load);
    text += "classes:\n";
    for (int k = 1; k <= class_count_; ++k) text += customer_class(k, load / class_count_);
    return text + marked_arrivals() + measure();
  }

 private:
  std::string time(double mean) {
    mean *= time_unit_;
    if (exponential_) return format("Exp({:.3g})", 1 / mean);
    return needs_a_chain() ? phase_type(mean) : any_distribution(mean);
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
    exponential_ = family_ == many_servers && chance(0.5);
    switches_ = servers_ == 1 && chance(0.75);
    if (family_ == many_servers && chance(0.15)) {
      can_wait_ = false;
      if (chance(0.5)) return "servers: unlimited\n";
      servers_ = 1;
      return "discipline: processor_sharing\n";
    }
    if ((family_ == unbounded && !switches_ && chance(0.4)) ||
        (family_ == anything && chance(0.2))) {
      return format("servers: {}\ndiscipline: fifo\n", servers_);
    }
    const char* switch_rule = switches_ ? pick({"resume", "repeat"}) : "resume";
    const char* service_rule = needs_a_chain()
                                   ? pick({"resume", "repeat", "loss", "none"})
                                   : pick({"resume", "repeat", "repeat_identical", "loss", "none"});
    return format("servers: {}\npreemption: {{switchover: {}, service: {}}}\n", servers_,
                  switch_rule, service_rule);
  }

  [[nodiscard]] bool needs_few_volumes() const {
    return needs_a_chain() || family_ == Family::general_times;
  }

  [[nodiscard]] bool needs_a_chain() const {
    return family_ == Family::markovian || family_ == Family::many_servers;
  }

  std::string limits() {
    if (family_ == Family::unbounded || family_ == Family::two_exponential || is_cut_) return "";
    has_volume_limit_ = chance(0.6);
    std::string text;
    if (has_volume_limit_)
      text = format("volume_limit: {}\n", whole(2, needs_few_volumes() ? 7 : 14));
    if (family_ != Family::product_form && (!has_volume_limit_ || chance(0.3))) {
      text += format("capacity: {}\n", whole(2, 8));
    }
    return text;
  }

  /// General times have an exact method only under some of the policies and processes.
  [[nodiscard]] bool takes_every_key() const { return family_ != Family::general_times; }

  std::string system_policies() {
    if (!has_policies_) return "";
    std::string text;
    if (takes_every_key() && can_wait_ && chance(0.4)) text += "push_out: true\n";
    if (switches_ && chance(0.6)) {
      text += takes_every_key() && chance(0.5)
                  ? format("idle: {{switch_to: '{}'}}\n", whole(1, class_count_))
                  : "idle: stay\n";
    }
    return text;
  }

  std::string class_policies() {
    if (!has_policies_) return "";
    std::string text;
    if (has_volume_limit_ && chance(0.25)) text += format("    volume_limit: {}\n", whole(2, 5));
    if (has_volume_limit_ && chance(0.25))
      text += format("    volume_threshold: {}\n", whole(2, 6));
    if (takes_every_key() && can_wait_ && chance(0.4)) {
      const double mean = between(0.2, 5) * time_unit_;
      text += format("    patience: {}\n",
                     needs_a_chain() ? format("Exp({:.3g})", 1 / mean) : any_distribution(mean));
    }
    return text;
  }

  /// Numbers in halves and quarters of a rounded `rate`, so that rows add up to 0 as they are
  /// printed.
  std::string process(double rate) {
    rate = std::stod(format("{:.2g}", rate));
    switch (whole(takes_every_key() ? 0 : 1, 2)) {
      case 0:
        return format("{{process: renewal, gap: {}}}",
                      needs_a_chain() ? phase_type(1 / rate) : any_distribution(1 / rate));
      case 1:
        return format(
            "{{process: mmpp, rates: [{0:g}, {1:g}], generator: [[-{2:g}, {2:g}], [{3:g}, "
            "-{3:g}]]}}",
            pick({0.0, rate / 2}), 3 * rate, rate / 4, rate);
      default:
        return format(
            "{{process: map, d0: [[-{0:g}, {1:g}], [0, -{2:g}]], d1: [[{3:g}, {1:g}], [{1:g}, "
            "{1:g}]]}}",
            2.5 * rate, rate / 4, rate / 2, 2 * rate);
    }
  }

  std::string arrivals(double rate, bool may_depend) {
    std::string text;
    if (has_processes_ && takes_every_key() && chance(0.3)) {
      text = format("    batch: {}\n",
                    pick({"2", "{dist: discrete, values: [1, 4], probabilities: [0.7, 0.3]}"}));
      rate /= 2;
    }
    if (is_marked_) {
      marked_rates_.push_back(std::stod(format("{:.2g}", rate)));
    } else if (has_processes_ && chance(0.6)) {
      text += format("    arrivals: {}\n", process(rate));
    } else if (may_depend && chance(0.3)) {
      text += format("    arrival_rate: [{:.3g}, {:.3g}, {:.3g}]\n", rate, 1.5 * rate,
                     pick({0.0, rate / 3}));
    } else {
      text += format("    arrival_rate: {:.3g}\n", rate);
    }
    return text;
  }

  /// A calm phase and a hectic one, which any arrival may end.
  std::string marked_arrivals() {
    if (!is_marked_) return "";
    std::vector<std::string> by_class;
    double total = 0;
    for (const double rate : marked_rates_) {
      by_class.push_back(format("'{}': [[{:g}, {:g}], [{:g}, {:g}]]", by_class.size() + 1, rate / 2,
                                rate / 4, rate / 2, 2 * rate));
      total += rate;
    }
    return format("marked_arrivals: {{d0: [[-{:.9g}, 0], [0, -{:.9g}]], d1: {{{}}}}}\n",
                  0.75 * total, 2.5 * total, fmt::join(by_class, ", "));
  }

  std::string volume() {
    if (!needs_few_volumes()) return any_distribution(between(0.5, 1.5));
    return pick(
        {"1", "1", "2", "0.7", "{dist: discrete, values: [1, 3], probabilities: [0.7, 0.3]}"});
  }

  static std::string pairs(double mean) {
    return format("  - pairs: {{service: [{:.2g}, {:.2g}, {:.2g}], volume: [0.5, 0.5, 2]}}\n",
                  0.3 * mean, 0.8 * mean, 1.9 * mean);
  }

  std::string customer_class(int k, double load) {
    const double mean = between(0.4, 1.6);
    const double rate = load * pick({0.1, 0.6, 1.0, 1.0, 1.4}) / mean / time_unit_;
    const bool may_depend = needs_few_volumes() || family_ == Family::anything ||
                            (family_ == Family::two_exponential && k == 2);
    const bool has_pairs = !needs_few_volumes() && !exponential_ && chance(0.1);
    std::string text =
        has_pairs ? pairs(mean * time_unit_) : format("  - service: {}\n", time(mean));
    text += arrivals(rate, may_depend);
    if (may_depend && chance(0.3)) text += format("    service_speed: [1, {}]\n", pick({0.8, 1.5}));
    if (switches_ && chance(0.85)) text += format("    switchover: {}\n", time(between(0.02, 0.3)));
    if (switches_ && may_depend && takes_every_key() && chance(0.3)) {
      const int from = whole(1, class_count_);
      text += format("    switchover_from: {{'{}': {}}}\n", from, time(0.4));
    }
    if (!has_pairs && (has_volume_limit_ || chance(0.3))) {
      text += format("    volume: {}\n", volume());
      if (!needs_a_chain() && !exponential_ && chance(0.35)) {
        text += format("    service_per_volume: {:.3g}\n", 0.2 * time_unit_);
      }
    }
    if (family_ != Family::unbounded && chance(family_ == Family::two_exponential ? 0.5 : 0.2)) {
      text += format("    capacity: {}\n", whole(1, 6));
    }
    return text + class_policies();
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
  bool has_policies_ = false;
  bool has_processes_ = false;
  /// A Markov chain without a limit that the classes share.
  bool is_cut_ = false;
  bool can_wait_ = true;
  bool is_marked_ = false;
  std::vector<double> marked_rates_;
};

}  // namespace

std::string random_scenario(std::uint64_t number) { return Generator(number).scenario(); }

}  // namespace switchq::calibrate
