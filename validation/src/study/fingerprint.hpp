// Checksums that tell one study from another, and a whole file from a damaged one.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::studies {

std::uint64_t checksum(std::string_view bytes);
std::string checksum_text(std::string_view bytes);

/// A checksum of all that determines the results of some scenarios. Measured data and logs count by
/// their content, not their place. `units` do not count, nor does `max_seconds`: a point that it
/// cuts short is never stored.
class Fingerprint {
 public:
  void add(Scenario scenario);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  /// Gives the checksum of the values as the name of their file.
  void name_by_content(Empirical& sample);

  std::string text_;
  /// The points of a study share their data, which are summed only once.
  std::map<std::shared_ptr<const std::vector<double>>, std::string> samples_;
};

}  // namespace switchq::studies
