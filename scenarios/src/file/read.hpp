// From the tree of a scenario file to plain values. These check the form; `resolve` checks the
// sense.
#pragma once

#include <switchq/scenario.hpp>

#include "csv/data_files.hpp"
#include "file/reading.hpp"

namespace switchq::scenarios {

/// The version of the file format that this release reads and writes.
inline constexpr int file_format = 1;

Scenario read_tree(const Node& root, DataFiles& files, const DataArrays& arrays);

/// The name of each class in a `classes` node, with the default for those that give none.
std::vector<std::string> read_class_names(const Node& classes);

/// The keys `metric`, `class` and `at`.
Quantity read_quantity(const Record& record, const Words& class_names, const Reading& reading);

decltype(Scenario::study) read_study(const Field& field, const Words& class_names,
                                     const Reading& reading);

}  // namespace switchq::scenarios
