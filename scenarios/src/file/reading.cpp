#include "file/reading.hpp"

#include <fmt/format.h>

#include "model/require.hpp"
#include "text/times.hpp"

namespace switchq::scenarios {
namespace {

constexpr std::string_view use_plain_numbers = "write plain numbers";

template <class Read>
const MeasuredData& blaming_the_file(const Record& record, Read read) {
  try {
    return *read();
  } catch (const InputError& error) {
    record.place().refuse_key("file", error.what());
  }
}

}  // namespace

void Reading::require_unit(std::string_view unit, std::string_view remedy,
                           const Place& place) const {
  const auto declared = seconds_in(time_label_);
  if (!declared || declared == seconds_in(unit)) return;
  place.refuse(fmt::format("has clock values, which are read in {}, but units.time is {}; {}",
                           in_quotes(unit), in_quotes(time_label_), remedy));
}

double Reading::amount(const Field& field) const {
  const auto seconds = parse_duration(trimmed(field.node().text));
  if (!seconds) return field.number();
  require_unit("s", use_plain_numbers, field.place());
  return static_cast<double>(seconds->value());
}

std::vector<double> Reading::amounts(const Field& field) const {
  std::vector<double> values;
  for (const Field& item : field.items()) values.push_back(amount(item));
  return values;
}

double Reading::positive_amount(const Field& field) const {
  const double value = amount(field);
  require_positive(value, field.place());
  return value;
}

DataList Reading::list(const Field& field) const {
  if (field.node().is(Node::Kind::scalar)) {
    const auto found = arrays_->find(field.text());
    if (found != arrays_->end() && found->second) return {found->second, found->first};
    if (!field.text().empty() && is_letter(field.text().front())) {
      field.refuse_as_not("a list of numbers, or the name of a column beside \"file\"");
    }
  }
  return {std::make_shared<const std::vector<double>>(amounts(field))};
}

const MeasuredData& Reading::columns(const Record& record,
                                     const std::vector<std::string>& names) const {
  const std::string file = record["file"].text();
  const MeasuredData& data =
      blaming_the_file(record, [&] { return &files_->columns(file, names); });
  if (data.has_clock_values) require_unit("s", use_plain_numbers, record.place() / "file");
  return data;
}

const MeasuredData& Reading::log(const Record& record, const Replay& replay) const {
  const MeasuredData& data = blaming_the_file(record, [&] { return &files_->log(replay); });
  if (data.has_clock_values) {
    require_unit(replay.time_unit, "give the same unit as time_unit", record.place() / "file");
  }
  return data;
}

}  // namespace switchq::scenarios
