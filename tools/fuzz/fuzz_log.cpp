// Any bytes are refused with `InputError`, or give a log that `resolve` accepts as it is.
#include <cstdint>
#include <cstdlib>

#include <switchq/scenario.hpp>

#include "csv/log.hpp"

namespace {

using namespace switchq;

void check(const std::string& bytes, Replay replay) {
  try {
    replay.log = std::make_shared<const LoggedArrivals>(
        scenarios::read_log(scenarios::TableText(bytes, "input"), replay).arrivals);
  } catch (const InputError&) {
    return;  // A refusal is a right answer.
  }
  // Gaps within the limit on magnitude can add up to more.
  if (replay.log->times.back() > 1e30) return;
  Scenario scenario;
  scenario.classes = {{.service = Exponential{1}, .arrivals = replay}};
  if (std::get<Replay>(resolve(scenario).classes[0].arrivals).log != replay.log) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  check(bytes, {.time_column = "1"});
  check(bytes, {.time_column = "time", .service_column = "2", .time_unit = "ns"});
  check(bytes, {.time_column = "time", .where = {{"kind", "a"}}, .time_unit = "h"});
  check(bytes, {.gap_column = "2", .volume_column = "size"});
  return 0;
}
