// Common slips in typed YAML, and messages that name their cause.
#pragma once

#include <string_view>

#include "yaml/tree.hpp"

namespace switchq::scenarios {

/// Refuses the line at `origin` if a tab is part of its indentation.
void refuse_tab_indentation(const Origin& origin);

/// Refuses a list in brackets such as [0,5, 1,5] or [1,000], in which YAML splits the numbers.
void refuse_decimal_commas(const Node& list);

/// Reports an error of yaml-cpp. `bracket` is the start of the enclosing brackets, if any.
[[noreturn]] void refuse_syntax(const Origin& origin, std::string_view message,
                                const Origin* bracket);

}  // namespace switchq::scenarios
