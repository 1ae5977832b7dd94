#include "study/fingerprint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/crc.hpp>

#include <switchq/scenario_file.hpp>

#include "internal/facts.hpp"

namespace switchq::studies {

std::uint64_t checksum(std::string_view bytes) {
  // CRC-64/XZ. Stored folders depend on it.
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~std::uint64_t{0}, ~std::uint64_t{0}, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

std::string checksum_text(std::string_view bytes) {
  return fmt::format("{:016x}", checksum(bytes));
}

void Fingerprint::name_by_content(Distribution& distribution) {
  auto* empirical = std::get_if<Empirical>(&distribution);
  if (empirical == nullptr) return;
  std::string& name = samples_[empirical->values];
  if (name.empty()) name = "/" + checksum_text(fmt::to_string(fmt::join(*empirical->values, ",")));
  empirical->file = name;
  empirical->column = "values";
}

void Fingerprint::add(Scenario scenario) {
  scenario.run.max_seconds.reset();
  for (CustomerClass& customers : scenario.classes) {
    scenarios::for_each_distribution(customers,
                                     [this](Distribution& each) { name_by_content(each); });
  }
  text_ = checksum_text(text_ + to_json(scenario));
}

}  // namespace switchq::studies
