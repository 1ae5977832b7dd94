// One piece of a study's work, in the form in which it is stored and sent between processes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/results.hpp>
#include <switchq/simulate.hpp>

namespace switchq::studies {

struct Record {
  std::vector<Estimate> estimates;
  std::vector<Computed> exact;
  std::vector<Stability> stability;
  std::uint64_t arrivals = 0;
  std::string estimator;
  Ending ending = Ending::complete;
  std::vector<std::string> notes;

  /// Whether doing the work again would give the same: the clock or the user did not cut it short.
  [[nodiscard]] bool finished() const {
    return ending == Ending::complete || ending == Ending::imprecise;
  }
};

/// One line of JSON that gives every number back bit for bit, infinite ones too.
std::string encode(const Record& record);

/// Nothing if the text is not a record.
std::optional<Record> decode(std::string_view text);

}  // namespace switchq::studies
