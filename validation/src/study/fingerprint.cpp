#include "study/fingerprint.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/crc.hpp>

#include <switchq/scenario_file.hpp>

#include "internal/data.hpp"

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

void Fingerprint::name_by_content(Empirical& sample) {
  std::string& name = samples_[sample.values];
  if (name.empty()) name = "/" + checksum_text(fmt::to_string(fmt::join(*sample.values, ",")));
  sample.file = name;
  sample.column = "values";
}

void Fingerprint::add(Scenario scenario) {
  scenario.run.max_seconds.reset();
  scenario.units = {};
  scenarios::name_tables_by_content(scenario);
  scenarios::for_each_sample(scenario, [this](Empirical& sample) { name_by_content(sample); });
  text_ = checksum_text(text_ + to_json(scenario));
}

}  // namespace switchq::studies
