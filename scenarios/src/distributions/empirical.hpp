// Measured values, all equally likely.
#pragma once

#include <algorithm>
#include <numeric>

#include "distributions/family.hpp"
#include "model/logs.hpp"

namespace switchq::scenarios {

template <>
struct Family<Empirical> {
  static constexpr std::string_view name = "empirical";
  static Words keys() { return {"file", "column", "values"}; }

  static Distribution read(const Record& record, const Reading& reading) {
    const auto column = record.find("column");
    if (record.one_key_of({"file", "values"}) == "values") {
      if (column) column->refuse("belongs with \"file\", not with \"values\"");
      const DataList list = reading.list(record["values"]);
      return Empirical{list.values, "", list.name};
    }
    const std::string heading = column ? column->text() : "";
    return Empirical{reading.columns(record, {heading}).marginals.front().values,
                     record["file"].text(), heading};
  }

  static Members write(const Empirical& d) {
    if (d.file.empty()) return {{"values", list_or_name(*d.values, d.column)}};
    return {{"file", json(d.file)}, {"column", unless_empty(d.column)}};
  }

  static Distribution resolved(Empirical d, const Place& place) {
    if (sample(d).empty()) place.refuse("has no measured values");
    require_each_non_negative(*d.values, place / "values");
    if (!std::is_sorted(d.values->begin(), d.values->end()))
      d.values = marginal_of(*d.values).values;
    return d;
  }

  static double mean(const Empirical& d) {
    const std::vector<double>& values = sample(d);
    return static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L) / values.size());
  }

  static Interval support(const Empirical& d) {
    return sample(d).empty() ? half_line : Interval{d.values->front(), d.values->back()};
  }

  static bool is_atomic(const Empirical& /*d*/) { return true; }

  static std::string describe(const Empirical& d) {
    const std::string source = d.file.empty() ? "" : " from " + printable(d.file);
    return fmt::format("empirical({} values{})", sample(d).size(), source);
  }

  static const std::vector<double>& sample(const Empirical& d) {
    static const std::vector<double> no_values;
    return d.values ? *d.values : no_values;
  }
};

}  // namespace switchq::scenarios
