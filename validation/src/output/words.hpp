// Scenarios, rows and runs in words, for the terminal and the report alike.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <switchq/output.hpp>
#include <switchq/validate.hpp>

#include "output/numerals.hpp"
#include "output/units.hpp"

namespace switchq::validation {

/// "95% interval".
std::string interval_title(const Scenario& scenario);

/// The text with a full stop, unless it has one.
std::string sentence_end(std::string_view text);

/// The scenario's name, or a stand-in.
std::string title(const Scenario& scenario);

/// "0.1", "[0.5, 0.9]", or nothing.
std::string at_in_words(const At& at);

/// `mean_number of class "bulk"`, `busy_period_lst at 0.1`.
std::string quantity_in_words(const Scenario& scenario, const Quantity& quantity);

/// Whether nothing random bears on the value, so that its interval is a point but for rounding.
bool is_exact(const Estimate& row);

/// The method's name, with a warning if it is not exact.
std::string method_in_words(Method method);

/// The methods behind these rows: "transform and markov".
std::string methods_in_words(const std::vector<Computed>& rows);

/// "Solved by transform." or "Not solved."
std::string solution_in_words(const Solution& solution);

std::string_view stability_name(Stability stability);

std::string_view ending_name(Ending ending);

/// Why the run gave less than was asked for, in a sentence; empty if it is complete.
std::string_view ending_in_words(Ending ending);

/// "10,000,000 arrivals, seed 1, regenerative estimator, vector engine".
std::string run_in_words(const Scenario& scenario, const Simulation& simulation);

/// "confirmed by the solver", "refuted by solver and simulator", and so on.
std::string outcome(const CheckedValue& check);

/// The row's note, which for an approximation always says that it is one.
std::string note_of(const Computed& row);

/// What the comparison, the simulator and the solver have to say about the row.
std::string note_of(const Compared& row);

/// What every result on this scenario must say, and then `others`.
std::vector<std::string> notes_of(const Scenario& scenario, const std::vector<std::string>& others);

/// The same, with the notes of simulator and solver on the run as a whole.
std::vector<std::string> notes_of(const Validation& validation);

}  // namespace switchq::validation
