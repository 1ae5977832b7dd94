#pragma once

#include <string>

#include <switchq/scenario_file.hpp>

#include "yaml/tree.hpp"

namespace switchq::scenarios {

/// A new tree with one value replaced. Only the nodes along the path are copied, so whatever
/// shared them through an alias keeps the old value. Throws `InputError`.
NodePtr apply_override(const Node& root, const Override& change, const std::string& file_name);

}  // namespace switchq::scenarios
