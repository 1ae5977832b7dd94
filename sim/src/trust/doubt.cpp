#include "trust/doubt.hpp"

#include <fmt/format.h>

#include "internal/facts.hpp"

namespace switchq::sim {
namespace {

std::string_view wording_of(Doubt doubt) {
  switch (doubt) {
    case Doubt::few_observations:
      return "only {} independent observations; use a larger budget";
    case Doubt::few_customers:
      return "too few customers of class \"{}\" passed through; use a larger budget";
    case Doubt::few_long_stretches:
      return "a few long stretches carry the estimate; use a larger budget";
    case Doubt::few_beyond_quantile:
      return "few independent observations lie beyond this quantile; use a larger budget";
    case Doubt::no_volume_held:
      return "no volume was held";
    case Doubt::no_service_completed:
      return "no service was completed";
    case Doubt::near_saturation:
      return "the queue changes so slowly that the run saw few independent stretches; use a budget "
             "at least {} times as large";
    case Doubt::infinite_variance:
      return "the tail is so heavy that the variance is infinite";
    case Doubt::infinite_mean:
      return "the tail is so heavy that the variance is infinite, and a mean may be infinite too";
    case Doubt::rare_long_times:
      return "it depends on long services or switches that are too rare for this budget";
    case Doubt::rare_waits:
      return "it depends on waits that are too rare for this budget";
    case Doubt::rare_volumes:
      return "it depends on large volumes that are too rare for this budget";
    case Doubt::rare_bursts:
      return "it depends on bursts or pauses of the arrivals that are too rare for this budget";
    case Doubt::hidden_regime:
      return "class \"{}\" can tip into a congested regime that this budget seldom or never "
             "reaches";
    case Doubt::unchecked_features:
      return "the checks of intervals do not cover {}";
    case Doubt::unsettled:
      return "the system had not settled by the end of a pilot run; use a larger budget";
    case Doubt::unaffordable_warm_up:
      return "the budget is too small for the warm-up; use {} arrivals or more";
    case Doubt::outlasted_warm_up:
      return "class \"{}\" has customers who stay too long for the warm-up; use a larger budget";
    case Doubt::freak_busy_period:
      return "the system usually empties soon, yet once stayed busy for very long";
    case Doubt::lower_class_near_saturation:
      return "a lower class is too near saturation";
    case Doubt::periods_cut_off:
      return "periods too long for this budget still matter here";
    case Doubt::few_paths:
      return "a few paths carry this estimate by splitting; use a larger budget";
    case Doubt::abandoned_paths:
      return "some paths of the splitting were too long to follow, as heavy tails can cause";
    case Doubt::levels_not_found:
      return "the budget was too small to find the levels for splitting; use a larger one";
    case Doubt::seldom_for_splitting:
      break;
  }
  return "{} came up too seldom for splitting to show its effect";
}

}  // namespace

std::string explain(Doubt doubt, std::string_view detail) {
  return fmt::format(fmt::runtime(wording_of(doubt)), detail);
}

void distrust(Estimate& estimate, Doubt doubt, std::string_view detail) {
  if (!estimate.value || !estimate.reliable || scenarios::is_certain(estimate)) return;
  estimate.reliable = false;
  estimate.note = "interval unreliable: " + explain(doubt, detail);
}

}  // namespace switchq::sim
