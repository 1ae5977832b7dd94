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

/// Of all in some scenarios that determines their results. Where their data files lie does not,
/// nor does `max_seconds`: a point that it cuts short is never stored.
class Fingerprint {
 public:
  void add(Scenario scenario);
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void name_by_content(Distribution& distribution);

  std::string text_;
  std::map<std::shared_ptr<const std::vector<double>>, std::string> samples_;
};

}  // namespace switchq::studies
