#include "output/words.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/data.hpp"

namespace switchq {

bool is_approximation(Method method) {
  switch (method) {
    case Method::automatic:
    case Method::transform:
    case Method::markov:
    case Method::product_form:
    case Method::brandwajn:
    case Method::matrix_transform:
      return false;
    case Method::tikhonenko_priority:
    case Method::mean_admission:
      break;
  }
  return true;
}

}  // namespace switchq

namespace switchq::validation {

std::string interval_title(const Scenario& scenario) {
  return number(100 * scenario.run.confidence) + "% interval";
}

std::string sentence_end(std::string_view text) {
  return fmt::format("{}{}", text, text.ends_with('.') ? "" : ".");
}

std::string title(const Scenario& scenario) {
  return scenario.name.empty() ? "unnamed scenario" : scenario.name;
}

std::string at_in_words(const At& at) {
  if (const auto* point = std::get_if<double>(&at)) return number(*point);
  const auto* points = std::get_if<std::vector<double>>(&at);
  if (points == nullptr) return "";
  std::vector<std::string> parts;
  for (const double point : *points) parts.push_back(number(point));
  return fmt::format("[{}]", fmt::join(parts, ", "));
}

std::string quantity_in_words(const Scenario& scenario, const Quantity& quantity) {
  std::string words(to_string(quantity.metric));
  if (quantity.customer_class) {
    words += fmt::format(" of class \"{}\"", scenario.classes.at(*quantity.customer_class).name);
  }
  const std::string at =
      with_unit(at_in_words(quantity.at), unit_of_argument(scenario, quantity.metric));
  return at.empty() ? words : words + " at " + at;
}

bool is_exact(const Estimate& row) {
  constexpr double rounding = 1e-8;
  return row.value && row.std_error == 0 && row.shape.unseen_event == 0 &&
         row.interval.high - row.interval.low <= rounding * *row.value;
}

std::string method_in_words(Method method) {
  return fmt::format("{}{}", to_string(method),
                     is_approximation(method) ? ", an approximation" : "");
}

std::string methods_in_words(const std::vector<Computed>& rows) {
  std::set<Method> methods;
  for (const Computed& row : rows) methods.insert(row.method);
  std::vector<std::string> names;
  for (const Method method : methods) {
    if (method != Method::automatic) names.push_back(method_in_words(method));
  }
  return names.empty() ? "no method" : fmt::format("{}", fmt::join(names, " and "));
}

std::string solution_in_words(const Solution& solution) {
  if (solution.rows.empty()) return "Not solved.";
  return fmt::format("Solved by {}.", methods_in_words(solution.rows));
}

std::string_view stability_name(Stability stability) {
  switch (stability) {
    case Stability::stable:
      return "stable";
    case Stability::unstable:
      return "unstable";
    case Stability::unknown:
      break;
  }
  return "unknown";
}

std::string_view ending_name(Ending ending) {
  switch (ending) {
    case Ending::imprecise:
      return "imprecise";
    case Ending::out_of_time:
      return "out_of_time";
    case Ending::interrupted:
      return "interrupted";
    case Ending::complete:
      break;
  }
  return "complete";
}

std::string_view ending_in_words(Ending ending) {
  switch (ending) {
    case Ending::imprecise:
      return "The precision that was asked for was not reached.";
    case Ending::out_of_time:
      return "The run reached max_seconds; these are the results so far.";
    case Ending::interrupted:
      return "The run was interrupted; these are the results so far.";
    case Ending::complete:
      break;
  }
  return "";
}

std::string run_in_words(const Scenario& scenario, const Simulation& simulation) {
  return fmt::format("{}, seed {}, {} estimator, {} engine",
                     counted(simulation.arrivals, "arrival"), scenario.run.seed,
                     simulation.estimator, simulation.engine);
}

std::string outcome(const CheckedValue& check) {
  const auto& solver = check.fits_solver;
  const auto& simulator = check.fits_simulation;
  if (!solver && !simulator) return "not checked, as neither solver nor simulator gives it";
  if (solver.value_or(simulator == true)) {
    const std::string_view judge = solver ? "solver" : "simulator";
    return check.verdict == Verdict::inconclusive
               ? fmt::format("within the {}'s error, which is too large to tell", judge)
               : fmt::format("confirmed by the {}", judge);
  }
  if (!solver) return "refuted by the simulator";
  if (!simulator) return "refuted by the solver";
  return *simulator ? "refuted by the solver, but within the simulator's interval"
                    : "refuted by solver and simulator";
}

std::string note_of(const Computed& row) {
  if (!is_approximation(row.method) || row.note.find("pproximat") != std::string::npos) {
    return row.note;
  }
  return row.note.empty() ? "an approximation" : "an approximation; " + row.note;
}

std::string note_of(const Compared& row) {
  std::vector<std::string> parts;
  for (const std::string& part : {row.note, row.estimate ? row.estimate->note : std::string(),
                                  row.exact ? note_of(*row.exact) : std::string()}) {
    // Where one note only goes on from another, the longer one says it all.
    const auto covers = [&](const std::string& other) { return other.starts_with(part); };
    if (part.empty() || std::ranges::any_of(parts, covers)) continue;
    std::erase_if(parts, [&](const std::string& other) { return part.starts_with(other); });
    parts.push_back(part);
  }
  // Two reasons for the same thing, such as "no stationary value: ", share that opening.
  for (std::size_t i = parts.size(); i-- > 1;) {
    const std::size_t colon = parts[i].find(": ");
    if (colon != std::string::npos && parts[i - 1].starts_with(parts[i].substr(0, colon + 2))) {
      parts[i].erase(0, colon + 2);
    }
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::vector<std::string> notes_of(const Scenario& scenario,
                                  const std::vector<std::string>& others) {
  std::vector<std::string> notes = scenarios::notes_on(scenario);
  if (!scenario.fitted_to.empty()) {
    notes.push_back(fmt::format(
        "The arrivals are a model fitted to {}. An interval or error estimate here does not cover "
        "the error of that model, which can be far larger.",
        scenario.fitted_to));
  }
  notes.insert(notes.end(), others.begin(), others.end());
  return notes;
}

std::vector<std::string> notes_of(const Validation& validation) {
  std::vector<std::string> notes = notes_of(validation.scenario, validation.solution.notes);
  notes.insert(notes.end(), validation.simulation.notes.begin(), validation.simulation.notes.end());
  return notes;
}

}  // namespace switchq::validation
