// Any bytes are refused with `InputError`, or give numbers that a distribution can take.
#include <cstdint>
#include <cstdlib>

#include <switchq/scenario.hpp>

#include "csv/column.hpp"
#include "limits.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace switchq;
  for (const char* column : {"time", "2", ""}) {
    try {
      const scenarios::TableText file(std::string(data, data + size), "input");
      const auto values = scenarios::read_columns(file, {column}).values.at(0);
      if (values.empty()) std::abort();
      for (const double value : values) {
        if (!(value >= 0 && value <= limits::largest_magnitude)) std::abort();
      }
    } catch (const InputError&) {
      // A refusal is a right answer.
    }
  }
  return 0;
}
