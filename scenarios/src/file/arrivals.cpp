#include "file/arrivals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "distributions/distribution.hpp"
#include "model/resolve.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

void refuse_keys(const Record& record, const Words& keys, std::string_view why) {
  for (const std::string_view key : keys) {
    if (const auto stray = record.find(key)) stray->refuse(why);
  }
}

/// Empty if the key is absent.
std::string column_name(const Record& record, std::string_view key) {
  const auto field = record.find(key);
  if (!field) return {};
  if (!field->node().is(Node::Kind::scalar) || field->text().empty()) {
    field->refuse_as_not("a column of the file: its heading, or its position from 1");
  }
  return field->text();
}

void read_log_file(const Record& record, const Reading& reading, Replay& replay,
                   CustomerClass& customers) {
  refuse_keys(record, {"origin", "rows"}, R"(belongs with lists of numbers, not with "file")");
  replay.file = record["file"].text();
  replay.time_column = column_name(record, "time");
  replay.gap_column = column_name(record, "gap");
  replay.service_column = column_name(record, "service");
  replay.volume_column = column_name(record, "volume");
  if (const auto where = record.find("where")) {
    for (const auto& [column, value] : where->entries()) replay.where[column] = value.text();
  }
  if (const auto unit = record.find("time_unit")) replay.time_unit = unit->text();
  require_time_unit(replay.time_unit, record.place() / "time_unit");

  const MeasuredData& data = reading.log(record, replay);
  replay.log = data.log;
  replay.notes = data.notes;
  if (!data.has_clock_values && seconds_in(replay.time_unit) != 1) {
    replay.notes.push_back(printable(replay.file) +
                           ": time_unit changes nothing, as the log has only plain numbers");
  }
  if (!replay.service_column.empty()) customers.service = data.marginals[0];
  if (!replay.volume_column.empty()) customers.volume = data.marginals[1];
}

/// Counts from the whole number at or before the first time, so that sums keep their digits.
void move_origin_to_start(LoggedArrivals& log, const Place& place) {
  constexpr auto largest = static_cast<double>(ExactTime::largest);
  for (std::size_t i = 0; i < log.times.size(); ++i) {
    if (std::abs(log.times[i]) <= largest) continue;
    require_between(log.times[i], -largest, largest, place / i);
  }
  const double start = log.times.empty() ? 0 : std::floor(std::ranges::min(log.times));
  log.origin = static_cast<std::int64_t>(start);
  for (double& time : log.times) time -= start;
}

void read_log_lists(const Record& record, const Reading& reading, Replay& replay) {
  refuse_keys(record, {"where", "time_unit"}, R"(belongs with "file", not with lists of numbers)");
  const auto take = [&](std::string_view key, std::vector<double>& values, std::string& name) {
    const auto field = record.find(key);
    if (!field) return;
    const DataList list = reading.list(*field);
    if (list.values->empty()) field->refuse("must not be empty");
    values = *list.values;
    name = list.name;
  };
  LoggedArrivals log;
  take("time", log.times, replay.time_column);
  take("gap", log.times, replay.gap_column);
  take("service", log.services, replay.service_column);
  take("volume", log.volumes, replay.volume_column);
  if (record.find("gap")) {
    require_each_non_negative(log.times, record.place() / "gap");
    long double elapsed = 0;
    for (double& time : log.times) time = static_cast<double>(elapsed += time);
  }
  if (const auto origin = record.find("origin")) {
    log.origin = origin->integer(ExactTime::largest);
  } else if (record.find("time")) {
    move_origin_to_start(log, record.place() / "time");
  }
  if (const auto rows = record.find("rows")) {
    for (const Field& row : rows->items()) {
      log.rows.push_back(
          static_cast<std::uint32_t>(row.count(std::numeric_limits<std::uint32_t>::max())));
    }
  }
  replay.log = std::make_shared<const LoggedArrivals>(std::move(log));
}

void read_trace(const Field& field, const Reading& reading, CustomerClass& customers) {
  const Record record(field, {"process", "file", "time", "gap", "service", "volume", "where",
                              "speed_up", "time_unit", "origin", "rows"});
  static_cast<void>(record.one_key_of({"time", "gap"}));
  Replay replay;
  if (const auto factor = record.find("speed_up")) replay.speed_up = factor->number();
  if (record.find("file")) {
    read_log_file(record, reading, replay, customers);
  } else {
    read_log_lists(record, reading, replay);
  }
  customers.arrivals = std::move(replay);
}

void read_renewal(const Field& field, const Reading& reading, CustomerClass& customers) {
  customers.arrivals =
      Renewal{read_distribution(Record(field, {"process", "gap"})["gap"], reading)};
}

void read_mmpp(const Field& field, const Reading& /*reading*/, CustomerClass& customers) {
  const Record record(field, {"process", "rates", "generator"});
  customers.arrivals = Mmpp{record["rates"].numbers(), record["generator"].rows_of_numbers()};
}

void read_map(const Field& field, const Reading& /*reading*/, CustomerClass& customers) {
  const Record record(field, {"process", "d0", "d1"});
  customers.arrivals =
      MarkovianArrivals{record["d0"].rows_of_numbers(), record["d1"].rows_of_numbers()};
}

Json write_process(std::monostate /*none*/) { return {}; }

Json write_process(const Renewal& process) {
  return object({{"process", json("renewal")}, {"gap", write_distribution(process.gap)}});
}

Json write_process(const Mmpp& process) {
  return object({{"process", json("mmpp")},
                 {"rates", json(process.rates)},
                 {"generator", json(process.generator)}});
}

Json write_process(const MarkovianArrivals& process) {
  return object({{"process", json("map")}, {"d0", json(process.d0)}, {"d1", json(process.d1)}});
}

Members log_file_members(const Replay& replay) {
  Members where;
  for (const auto& [column, value] : replay.where) where.emplace_back(column, json(value));
  return {{"file", json(replay.file)},
          {"time", unless_empty(replay.time_column)},
          {"gap", unless_empty(replay.gap_column)},
          {"service", unless_empty(replay.service_column)},
          {"volume", unless_empty(replay.volume_column)},
          {"where", where.empty() ? Json{} : object(where)},
          {"time_unit", unless_default(replay.time_unit, Replay{}.time_unit)}};
}

Members log_list_members(const Replay& replay) {
  const LoggedArrivals& log = *replay.log;
  // The arrays hold the rows as they were before sorting, so either all go by name or none does.
  const bool by_name = goes_by_name(log.times, replay.time_column + replay.gap_column) &&
                       log.services.empty() == replay.service_column.empty() &&
                       log.volumes.empty() == replay.volume_column.empty();
  if (by_name) {
    return {{"time", unless_empty(replay.time_column)},
            {"gap", unless_empty(replay.gap_column)},
            {"service", unless_empty(replay.service_column)},
            {"volume", unless_empty(replay.volume_column)}};
  }
  return {{"origin", json(log.origin)},
          {"time", json(log.times)},
          {"service", unless_empty(log.services)},
          {"volume", unless_empty(log.volumes)},
          {"rows", unless_empty(log.rows)}};
}

Json write_process(const Replay& replay) {
  Members members = replay.file.empty() ? log_list_members(replay) : log_file_members(replay);
  members.insert(members.begin(), {"process", json("trace")});
  members.emplace_back("speed_up", unless_default(replay.speed_up, 1.0));
  return object(members);
}

}  // namespace

void read_arrivals(const Field& field, const Reading& reading, CustomerClass& customers) {
  const Entry* process = field.node().find("process");
  if (!process) {
    field.refuse(
        "needs the key \"process\", as in {process: renewal, gap: 2}; Poisson arrivals are given "
        "by arrival_rate");
  }
  const Field name(*process->value, field.place() / "process");
  if (find_word(name.text(), {"poisson"})) {
    name.refuse("cannot be \"poisson\"; give the class an arrival_rate instead of arrivals");
  }
  constexpr decltype(&read_trace) readers[] = {read_renewal, read_mmpp, read_map, read_trace};
  readers[name.one_of({"renewal", "mmpp", "map", "trace"})](field, reading, customers);
}

Json write_arrivals(const Arrivals& arrivals) {
  return std::visit([](const auto& process) { return write_process(process); }, arrivals);
}

MarkedArrivals read_marked_arrivals(const Field& field) {
  const Record record(field, {"d0", "d1"});
  MarkedArrivals process{record["d0"].rows_of_numbers()};
  if (!record["d1"].node().is(Node::Kind::map)) {
    record["d1"].refuse_as_not("a map from each class to its matrix");
  }
  for (const auto& [name, matrix] : record["d1"].entries()) {
    process.d1[name] = matrix.rows_of_numbers();
  }
  return process;
}

Json write_marked_arrivals(const MarkedArrivals& process) {
  Members d1;
  for (const auto& [name, matrix] : process.d1) d1.emplace_back(name, json(matrix));
  return object({{"d0", json(process.d0)}, {"d1", object(d1)}});
}

void read_pairs(const Field& field, const Reading& reading, CustomerClass& customers) {
  const Record record(field, {"file", "service", "volume"});
  const Field service = record["service"];
  const Field volume = record["volume"];
  const auto file = record.find("file");
  if (!file) {
    const DataList services = reading.list(service);
    const DataList volumes = reading.list(volume);
    customers.pairs = {services.values, volumes.values, "", services.name, volumes.name};
    return;
  }
  const std::vector names = {column_name(record, "service"), column_name(record, "volume")};
  const MeasuredData& data = reading.columns(record, names);
  customers.pairs = {data.columns[0], data.columns[1], file->text(), names[0], names[1]};
  customers.service = data.marginals[0];
  customers.volume = data.marginals[1];
}

Json write_pairs(const Pairs& pairs) {
  if (pairs.file.empty()) {
    return object({{"service", list_or_name(*pairs.services, pairs.service_column)},
                   {"volume", list_or_name(*pairs.volumes, pairs.volume_column)}});
  }
  return object({{"file", json(pairs.file)},
                 {"service", json(pairs.service_column)},
                 {"volume", json(pairs.volume_column)}});
}

}  // namespace switchq::scenarios
