#include "file/read.hpp"

#include <limits>

#include <fmt/format.h>

#include "distributions/distribution.hpp"
#include "file/arrivals.hpp"
#include "file/shorthand.hpp"
#include "internal/data.hpp"
#include "limits.hpp"
#include "model/require.hpp"
#include "text/numbers.hpp"

namespace switchq::scenarios {
namespace {

/// Empty if the key is absent or says that there is no limit.
std::optional<Field> find_limit(const Record& record, std::string_view key) {
  auto field = record.find(key);
  if (!field) return std::nullopt;
  const std::string& text = field->node().text;
  const bool unlimited = parse_number(text) == std::numeric_limits<double>::infinity() ||
                         find_word(text, {"unlimited", "none"});
  return unlimited ? std::nullopt : field;
}

std::optional<std::int64_t> read_capacity(const Record& record) {
  const auto field = find_limit(record, "capacity");
  if (!field) return std::nullopt;
  return static_cast<std::int64_t>(field->count(limits::capacity));
}

std::optional<double> read_volume_limit(const Record& record, std::string_view key) {
  const auto field = find_limit(record, key);
  return field ? std::optional(field->number()) : std::nullopt;
}

std::int64_t read_servers(const Record& record) {
  const auto field = record.find("servers");
  if (!field) return 1;
  // "none" is no limit elsewhere, but here it would read as no servers.
  if (!find_limit(record, "servers") && !find_word(field->text(), {"none"})) {
    return unlimited_servers;
  }
  return static_cast<std::int64_t>(field->count(limits::servers));
}

std::optional<Distribution> read_unless_none(const std::optional<Field>& field,
                                             const Reading& reading) {
  if (!field || find_word(field->node().text, {"none"})) return std::nullopt;
  return read_distribution(*field, reading);
}

Distribution read_or_zero(const std::optional<Field>& field, const Reading& reading) {
  return read_unless_none(field, reading).value_or(Deterministic{0});
}

/// `service` or `volume`, unless pairs or a log give it.
void read_unless_measured(const Record& record, std::string_view key, bool is_measured,
                          const Reading& reading, CustomerClass& customers) {
  const bool is_service = key == "service";
  if (!is_measured) {
    (is_service ? customers.service : customers.volume) =
        is_service ? read_distribution(record[key], reading)
                   : read_or_zero(record.find(key), reading);
    return;
  }
  if (!record.find(key)) return;
  if (customers.pairs) {
    record.place().refuse_key(key, fmt::format(R"(give "pairs" or "{}", not both)", key));
  }
  Distribution unused = read_or_zero(record[key], reading);
  resolve_distribution(unused, record.place() / key);
  std::get<Replay>(customers.arrivals)
      .notes.push_back(
          fmt::format("the class's own \"{0}\" is not used, as the log gives each {0}", key));
}

CustomerClass read_class(const Field& field, const Reading& reading) {
  const Record record(
      field, {"name", "arrival_rate", "arrivals", "batch", "service", "pairs", "service_per_volume",
              "service_speed", "switchover", "switchover_from", "volume", "capacity",
              "volume_limit", "volume_threshold", "patience"});
  CustomerClass customers;
  if (const auto name = record.find("name")) customers.name = name->text();
  if (const auto rates = record.find("arrival_rate")) {
    customers.arrival_rate = rates->numbers();
    if (customers.arrival_rate.empty()) rates->refuse("must not be empty");
  }
  if (const auto process = record.find("arrivals")) read_arrivals(*process, reading, customers);
  customers.batch = read_unless_none(record.find("batch"), reading);
  if (const auto pairs = record.find("pairs")) read_pairs(*pairs, reading, customers);
  read_unless_measured(record, "service", has_measured_services(customers), reading, customers);
  read_unless_measured(record, "volume", has_measured_volumes(customers), reading, customers);
  if (const auto work = record.find("service_per_volume"))
    customers.service_per_volume = work->number();
  if (const auto speed = record.find("service_speed")) customers.service_speed = speed->numbers();
  customers.switchover = read_or_zero(record.find("switchover"), reading);
  if (const auto from = record.find("switchover_from")) {
    for (const auto& [name, time] : from->entries()) {
      customers.switchover_from.emplace(name, read_or_zero(time, reading));
    }
  }
  customers.capacity = read_capacity(record);
  customers.volume_limit = read_volume_limit(record, "volume_limit");
  customers.volume_threshold = read_volume_limit(record, "volume_threshold");
  customers.patience = read_unless_none(find_limit(record, "patience"), reading);
  return customers;
}

std::vector<CustomerClass> read_classes(const Field& field, const Words& names,
                                        const Reading& reading) {
  if (!field.node().is(Node::Kind::list))
    field.refuse_as_not("a list, with \"- \" before each class");
  require_entries(names.size(), 1, limits::classes, field.place());
  std::vector<CustomerClass> classes;
  for (const Field& item : field.items()) {
    const Place place = item.place().of_class(names[classes.size()]);
    classes.push_back(read_class(Field(item.node(), place), reading));
  }
  return classes;
}

Preemption read_preemption(const Field& field) {
  const Node map = expand_preemption(field);
  const Record record(Field(map, field.place()), {"switchover", "service"});
  Preemption preemption;
  if (const auto rule = record.find("switchover"))
    preemption.switchover = rule->choice<SwitchRule>();
  if (const auto rule = record.find("service")) preemption.service = rule->choice<ServiceRule>();
  return preemption;
}

Discipline read_discipline(const Field& field) {
  if (const auto rule = service_rule_meant(field.text())) {
    field.refuse(fmt::format("cannot be {}; write preemption: {{service: {}}}",
                             in_quotes(field.text()), *rule));
  }
  return field.choice<Discipline>();
}

Idle read_idle(const Field& field) {
  if (field.node().is(Node::Kind::map)) {
    return {IdleRule::switch_to, Record(field, {"switch_to"})["switch_to"].text()};
  }
  const auto rule = find_word(field.node().text, {"reset", "stay"});
  if (!rule) field.refuse_as_not("reset, stay or {switch_to: CLASS}");
  return {field.choice<IdleRule>()};
}

Units read_units(const Field& field) {
  const Record record(field, {"time", "volume"});
  Units units;
  if (const auto label = record.find("time")) units.time = label->text();
  if (const auto label = record.find("volume")) units.volume = label->text();
  return units;
}

Measure read_measure(const Field& field, const Reading& reading) {
  const Record record(field, {"lst_points", "times", "quantiles", "numbers_up_to", "pgf_points",
                              "joint_numbers", "transient_times", "volumes"});
  Measure measure;
  if (const auto list = record.find("lst_points")) measure.lst_points = list->numbers();
  if (const auto list = record.find("times")) measure.times = reading.amounts(*list);
  if (const auto list = record.find("quantiles")) measure.quantiles = list->numbers();
  if (const auto most = record.find("numbers_up_to")) {
    measure.numbers_up_to = static_cast<int>(most->count(limits::numbers_up_to));
  }
  if (const auto list = record.find("pgf_points")) measure.pgf_points = list->rows_of_numbers();
  if (const auto list = record.find("joint_numbers"))
    measure.joint_numbers = list->rows_of_numbers();
  if (const auto list = record.find("transient_times"))
    measure.transient_times = reading.amounts(*list);
  if (const auto list = record.find("volumes")) measure.volumes = list->numbers();
  return measure;
}

RunSettings read_run(const Field& field) {
  const Record record(field, {"seed", "arrivals", "busy_periods", "relative_error", "target",
                              "max_seconds", "confidence", "estimator"});
  RunSettings run;
  if (const auto seed = record.find("seed"))
    run.seed = seed->count(std::numeric_limits<std::uint64_t>::max());
  if (const auto length = record.find("arrivals")) run.arrivals = length->count(limits::run_length);
  if (const auto length = record.find("busy_periods"))
    run.busy_periods = length->count(limits::run_length);
  if (const auto error = record.find("relative_error")) run.relative_error = error->number();
  if (const auto target = record.find("target")) run.target = target->metrics();
  if (const auto seconds = record.find("max_seconds")) run.max_seconds = seconds->number();
  if (const auto level = record.find("confidence")) run.confidence = level->number();
  if (const auto estimator = record.find("estimator"))
    run.estimator = estimator->choice<Estimator>();
  return run;
}

std::vector<Expected> read_expected(const Field& field, const Words& class_names,
                                    const Reading& reading) {
  std::vector<Expected> rows;
  for (const Field& item : field.items()) {
    const Record row(item, {"metric", "class", "at", "value", "tolerance", "misprint"});
    const auto misprint = row.find("misprint");
    rows.push_back({read_quantity(row, class_names, reading), row["value"].number(),
                    row["tolerance"].number(), misprint && misprint->flag()});
  }
  return rows;
}

/// Goes before all else, since a later format will have keys that are unknown here.
void check_format(const Node& root) {
  const Entry* entry = root.find("format");
  if (!entry || entry->value->is(Node::Kind::null)) return;
  const Field field(*entry->value, Place{} / "format");
  const double format = field.number();
  if (format == file_format) return;
  field.refuse(fmt::format("is {}, but switchq {} reads format {}{}", format, version(),
                           file_format,
                           format > file_format ? "; this file needs a later release" : ""));
}

/// Drops the keys that serve editors and hold anchors.
Node without_side_keys(Node root) {
  std::erase_if(root.entries, [](const Entry& entry) {
    return entry.key == "$schema" || folded(entry.key).starts_with("x_");
  });
  return root;
}

}  // namespace

std::vector<std::string> read_class_names(const Node& classes) {
  std::vector<std::string> names;
  for (const NodePtr& item : classes.items) {
    const Entry* entry = item->find("name");
    const std::string_view name = entry ? trimmed(entry->value->text) : "";
    names.push_back(name.empty() ? std::to_string(names.size() + 1) : std::string(name));
  }
  return names;
}

Quantity read_quantity(const Record& record, const Words& class_names, const Reading& reading) {
  Quantity quantity{record["metric"].choice<Metric>()};
  if (const auto name = record.find("class")) {
    quantity.customer_class = find_class(name->text(), class_names);
    if (!quantity.customer_class) {
      record.place().refuse_key("class", unknown_class(name->text(), class_names));
    }
  }
  if (const auto at = record.find("at")) {
    quantity.at =
        at->node().is(Node::Kind::list) ? At(reading.amounts(*at)) : At(reading.amount(*at));
  }
  return quantity;
}

Scenario read_tree(const Node& root, DataFiles& files, const DataArrays& arrays) {
  check_format(root);
  const Node map = without_side_keys(root);
  const Record record(Field(map, Place{}),
                      {"format", "name", "classes", "marked_arrivals", "preemption", "volume_limit",
                       "capacity", "push_out", "servers", "discipline", "idle", "units",
                       "fitted_to", "measure", "run", "expected", "study"});
  const std::vector<std::string> names = read_class_names(record["classes"].node());
  const Words class_names(names.begin(), names.end());

  Scenario scenario;
  if (const auto name = record.find("name")) scenario.name = name->text();
  if (const auto units = record.find("units")) scenario.units = read_units(*units);
  if (const auto log = record.find("fitted_to")) scenario.fitted_to = log->text();
  const Reading reading(files, arrays, scenario.units.time);
  scenario.classes = read_classes(record["classes"], class_names, reading);
  if (const auto process = record.find("marked_arrivals")) {
    scenario.marked_arrivals = read_marked_arrivals(*process);
  }
  if (const auto rules = record.find("preemption")) scenario.preemption = read_preemption(*rules);
  scenario.volume_limit = read_volume_limit(record, "volume_limit");
  scenario.capacity = read_capacity(record);
  if (const auto policy = record.find("push_out")) scenario.push_out = policy->flag();
  scenario.servers = read_servers(record);
  if (const auto rule = record.find("discipline")) scenario.discipline = read_discipline(*rule);
  if (const auto rule = record.find("idle")) scenario.idle = read_idle(*rule);
  if (const auto points = record.find("measure")) scenario.measure = read_measure(*points, reading);
  if (const auto run = record.find("run")) scenario.run = read_run(*run);
  if (const auto rows = record.find("expected")) {
    scenario.expected = read_expected(*rows, class_names, reading);
  }
  if (const auto study = record.find("study")) {
    scenario.study = read_study(*study, class_names, reading);
  }
  return scenario;
}

}  // namespace switchq::scenarios
