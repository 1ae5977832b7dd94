#include "study/record.hpp"

#include <charconv>
#include <stdexcept>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace switchq {

NLOHMANN_JSON_SERIALIZE_ENUM(Ending, {{Ending::interrupted, "interrupted"},
                                      {Ending::out_of_time, "out_of_time"},
                                      {Ending::imprecise, "imprecise"},
                                      {Ending::complete, "complete"}})
NLOHMANN_JSON_SERIALIZE_ENUM(Stability, {{Stability::unknown, "unknown"},
                                         {Stability::stable, "stable"},
                                         {Stability::unstable, "unstable"}})

namespace studies {
namespace {

using Json = nlohmann::ordered_json;

template <class T>
T required(const std::optional<T>& named) {
  if (!named) throw std::invalid_argument("unknown name");
  return *named;
}

// Numbers are kept as text, because JSON has no infinity.
class Writer {
 public:
  template <class T>
  void operator()(const char* key, const T& value) {
    object[key] = written(value);
  }

  Json object = Json::object();

 private:
  static Json written(double value) { return fmt::format("{}", value); }
  static Json written(Metric metric) { return std::string(to_string(metric)); }
  static Json written(Method method) { return std::string(to_string(method)); }
  static Json written(std::monostate) { return nullptr; }
  static Json written(const At& at) {
    return std::visit([](const auto& point) { return written(point); }, at);
  }
  template <class T>
  static Json written(const std::optional<T>& value) {
    return value ? written(*value) : Json();
  }
  template <class T>
  static Json written(const std::vector<T>& values) {
    Json list = Json::array();
    for (const T& value : values) list.push_back(written(value));
    return list;
  }
  template <class T>
  static Json written(const T& value);
};

class Reader {
 public:
  explicit Reader(const Json& object) : object_(object) {}

  template <class T>
  void operator()(const char* key, T& value) const {
    read(object_.at(key), value);
  }

 private:
  static void read(const Json& json, double& value) {
    const auto text = json.get<std::string>();
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) {
      throw std::invalid_argument("not a number");
    }
  }
  static void read(const Json& json, Metric& metric) {
    metric = required(metric_named(json.get<std::string>()));
  }
  static void read(const Json& json, Method& method) {
    method = required(method_named(json.get<std::string>()));
  }
  static void read(const Json& json, At& at) {
    if (json.is_array()) read(json, at.emplace<std::vector<double>>());
    if (json.is_string()) read(json, at.emplace<double>());
  }
  template <class T>
  static void read(const Json& json, std::optional<T>& value) {
    if (!json.is_null()) read(json, value.emplace());
  }
  template <class T>
  static void read(const Json& json, std::vector<T>& values) {
    for (const Json& entry : json) read(entry, values.emplace_back());
  }
  template <class T>
  static void read(const Json& json, T& value);

  const Json& object_;
};

template <class T, class Plain>
concept Is = std::same_as<std::remove_const_t<T>, Plain>;

// The stored format, once for both directions. Renaming a key needs a new format version.

void fields(auto& field, Is<Quantity> auto& quantity) {
  field("metric", quantity.metric);
  field("class", quantity.customer_class);
  field("at", quantity.at);
}

void fields(auto& field, Is<Computed> auto& row) {
  fields(field, row.quantity);
  field("value", row.value);
  field("error_estimate", row.error_estimate);
  field("method", row.method);
  field("note", row.note);
}

void fields(auto& field, Is<Estimate> auto& row) {
  fields(field, row.quantity);
  field("value", row.value);
  field("std_error", row.std_error);
  field("ci_low", row.interval.low);
  field("ci_high", row.interval.high);
  field("reliable", row.reliable);
  field("note", row.note);
  field("degrees_of_freedom", row.shape.degrees_of_freedom);
  field("skewness", row.shape.skewness);
  field("unseen_event", row.shape.unseen_event);
  field("bias_bound", row.shape.bias_bound);
  field("range_low", row.shape.range.low);
  field("range_high", row.shape.range.high);
}

void fields(auto& field, Is<Record> auto& record) {
  field("estimates", record.estimates);
  field("exact", record.exact);
  field("stability", record.stability);
  field("arrivals", record.arrivals);
  field("estimator", record.estimator);
  field("ending", record.ending);
  field("notes", record.notes);
}

template <class T>
concept IsRow = Is<T, Computed> || Is<T, Estimate>;

template <class T>
Json Writer::written(const T& value) {
  if constexpr (IsRow<T>) {
    Writer writer;
    fields(writer, value);
    return writer.object;
  } else {
    return value;
  }
}

template <class T>
void Reader::read(const Json& json, T& value) {
  if constexpr (IsRow<T>) {
    Reader reader(json);
    fields(reader, value);
  } else {
    json.get_to(value);
  }
}

}  // namespace

std::string encode(const Record& record) {
  Writer writer;
  fields(writer, record);
  return writer.object.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<Record> decode(std::string_view text) {
  try {
    const Json json = Json::parse(text);
    Reader reader(json);
    Record record;
    fields(reader, record);
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

}  // namespace studies
}  // namespace switchq
