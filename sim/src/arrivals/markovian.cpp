#include "arrivals/markovian.hpp"

#include <algorithm>

#include "distributions/times_in_phases.hpp"
#include "sum_of.hpp"

namespace switchq::sim {
namespace {

void add_rates(PhaseMatrix& sum, const PhaseMatrix& rates) {
  for (std::size_t from = 0; from < sum.size(); ++from) {
    for (std::size_t to = 0; to < sum.size(); ++to) sum[from][to] += rates[from][to];
  }
}

PhaseMatrix no_moves(std::size_t phases) {
  PhaseMatrix rates(phases, std::vector<double>(phases));
  return rates;
}

class MarkovianForm {
 public:
  using Form = std::optional<MarkovianArrivals>;

  MarkovianForm(const Scenario& scenario, std::size_t k)
      : marked_(scenario.marked_arrivals), name_(scenario.classes[k].name) {}

  /// To one class, the arrivals of the others are mere changes of phase.
  Form operator()(std::monostate /*none of its own*/) const {
    if (!marked_ || !marked_->d1.contains(name_)) return std::nullopt;
    MarkovianArrivals own{marked_->d0, marked_->d1.at(name_)};
    for (const auto& [name, rates] : marked_->d1) {
      if (name != name_) add_rates(own.d0, rates);
    }
    return own;
  }

  Form operator()(const Mmpp& process) const {
    MarkovianArrivals form{process.generator, no_moves(process.rates.size())};
    for (std::size_t phase = 0; phase < process.rates.size(); ++phase) {
      form.d0[phase][phase] -= process.rates[phase];
      form.d1[phase][phase] = process.rates[phase];
    }
    return form;
  }

  Form operator()(const MarkovianArrivals& process) const { return process; }
  Form operator()(const Renewal& /*process*/) const { return std::nullopt; }
  Form operator()(const Replay& /*process*/) const { return std::nullopt; }

 private:
  const std::optional<MarkedArrivals>& marked_;
  const std::string& name_;
};

}  // namespace

std::optional<MarkovianArrivals> markovian_form(const Scenario& scenario, std::size_t k) {
  return std::visit(MarkovianForm(scenario, k), scenario.classes[k].arrivals);
}

// Phases that a gap never enters are left out, which makes the chain irreducible.
MarkovianArrivals renewals_of(const PhaseType& gap) {
  const std::vector<double> times = TimesInPhases(gap.generator).from(gap.initial);
  MarkovianArrivals form;
  for (std::size_t from = 0; from < times.size(); ++from) {
    if (times[from] == 0) continue;
    const std::vector<double>& row = gap.generator[from];
    const double ending = std::max(0.0, -sum_of(row));
    form.d0.emplace_back();
    form.d1.emplace_back();
    for (std::size_t to = 0; to < times.size(); ++to) {
      if (times[to] == 0) continue;
      form.d0.back().push_back(row[to]);
      form.d1.back().push_back(ending * gap.initial[to]);
    }
  }
  return form;
}

std::vector<double> stationary_phases(const MarkovianArrivals& process) {
  PhaseMatrix generator = process.d0;
  add_rates(generator, process.d1);
  return stationary_phases(generator);
}

PhaseChain::PhaseChain(const MarkovianArrivals& process, std::size_t k)
    : PhaseChain(process.d0, std::vector{Marked{&process.d1, k}}) {}

PhaseChain::PhaseChain(const MarkedArrivals& process, const Scenario& scenario)
    : PhaseChain(process.d0, marks_of(process, scenario)) {}

std::vector<PhaseChain::Marked> PhaseChain::marks_of(const MarkedArrivals& process,
                                                     const Scenario& scenario) {
  std::vector<Marked> marks;
  for (const auto& [name, rates] : process.d1) {
    const auto of = std::ranges::find(scenario.classes, name, &CustomerClass::name);
    marks.push_back({&rates});
    if (of != scenario.classes.end()) marks.back().brings = of - scenario.classes.begin();
  }
  return marks;
}

PhaseChain::PhaseChain(const PhaseMatrix& d0, const std::vector<Marked>& d1) {
  PhaseMatrix generator = d0;
  for (const Marked& marked : d1) add_rates(generator, *marked.rates);
  const std::vector<double> shares = stationary_phases(generator);
  first_ = Choice(shares);
  commonest_ = std::ranges::max_element(shares) - shares.begin();

  for (std::size_t from = 0; from < d0.size(); ++from) {
    std::vector<Move> moves;
    std::vector<double> rates;
    const auto add = [&](const Move& move, double rate) {
      if (rate <= 0) return;
      moves.push_back(move);
      rates.push_back(rate);
    };
    for (std::size_t to = 0; to < d0.size(); ++to) {
      if (to != from) add({to}, d0[from][to]);
      for (const Marked& marked : d1) add({to, marked.brings}, (*marked.rates)[from][to]);
    }
    const double mean_stay = 1 / sum_of(rates);
    // A lone phase without arrivals is never left, but a choice needs an alternative.
    if (moves.empty()) add({from}, 1);
    phases_.push_back({moves, Choice(rates), mean_stay});
  }
}

}  // namespace switchq::sim
