// Result rows as tables for people, for the terminal and the report alike.
#pragma once

#include <string>
#include <vector>

#include <switchq/validate.hpp>

#include "output/table.hpp"

namespace switchq::validation {

Table row_table(const Scenario& scenario, const std::vector<Computed>& rows);
Table row_table(const Scenario& scenario, const std::vector<Estimate>& rows);
Table row_table(const Scenario& scenario, const std::vector<Compared>& rows);

/// The worst row of each metric that had something to check, the worst of all first.
std::vector<Compared> worst_of_each_metric(const std::vector<Compared>& rows);

/// The expected values: all of them, or only the misprints and those that did not hold.
Table expected_table(const Validation& validation, bool all);

/// The identities: all of them, or only those that did not hold.
Table identity_table(const Validation& validation, bool all);

/// A line for each of several validations.
Table summary_table(const std::vector<Validation>& validations);

/// The verdict on several validations, in a sentence.
std::string summary_in_words(const std::vector<Validation>& validations);

/// The scenario's name or, without one, the validation's file.
std::string name_of(const Validation& validation);

/// The validation's file or, without one, its scenario's name.
std::string label(const Validation& validation);

}  // namespace switchq::validation
