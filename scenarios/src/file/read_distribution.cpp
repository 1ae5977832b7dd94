#include <cmath>

#include "file/read.hpp"
#include "file/shorthand.hpp"
#include "limits.hpp"
#include "model/require.hpp"

namespace switchq::scenarios {
namespace {

/// For a parameter that is converted, and so is gone before `resolve` could check it.
double positive(const Field& field) {
  const double value = field.number();
  require_positive(value, field.place());
  return value;
}

/// The rate of a gamma distribution of this shape, from whichever of `keys` is given.
double read_rate(const Record& record, double shape, const Words& keys) {
  const std::string_view key = record.one_key_of(keys);
  if (key == "rate") return record[key].number();
  return (key == "mean" ? shape : 1) / positive(record[key]);
}

Distribution read_deterministic(const Record& record, DataFiles& /*data*/) {
  return Deterministic{record[record.one_key_of({"value", "mean"})].number()};
}

Distribution read_exponential(const Record& record, DataFiles& /*data*/) {
  return Exponential{read_rate(record, 1, {"rate", "mean"})};
}

Distribution read_erlang(const Record& record, DataFiles& /*data*/) {
  const auto k = static_cast<int>(record["k"].count(limits::erlang_phases));
  return Erlang{k, read_rate(record, k, {"rate", "mean"})};
}

Distribution read_gamma(const Record& record, DataFiles& /*data*/) {
  const double shape = record["shape"].number();
  return Gamma{shape, read_rate(record, shape, {"rate", "scale", "mean"})};
}

Distribution read_uniform(const Record& record, DataFiles& /*data*/) {
  return Uniform{record["min"].number(), record["max"].number()};
}

Distribution read_hyperexponential(const Record& record, DataFiles& /*data*/) {
  return Hyperexponential{record["probabilities"].numbers(), record["rates"].numbers()};
}

Distribution read_discrete(const Record& record, DataFiles& /*data*/) {
  return Discrete{record["values"].numbers(), record["probabilities"].numbers()};
}

Distribution read_lognormal(const Record& record, DataFiles& /*data*/) {
  const bool of_logarithm = record.one_key_of({"mean", "mu"}) == "mu";
  if (const auto stray = record.find(of_logarithm ? "sd" : "sigma")) {
    stray->refuse(
        "does not fit: give mean and sd (of the variable) or mu and sigma (of its logarithm)");
  }
  if (of_logarithm) return Lognormal{record["mu"].number(), record["sigma"].number()};

  const double mean = positive(record["mean"]);
  const double sd = record["sd"].number();
  require_non_negative(sd, record.place() / "sd");
  if (sd == 0) return Deterministic{mean};
  const double log_variance = std::log1p((sd / mean) * (sd / mean));
  return Lognormal{std::log(mean) - log_variance / 2, std::sqrt(log_variance)};
}

Distribution read_weibull(const Record& record, DataFiles& /*data*/) {
  return Weibull{record["shape"].number(), record["scale"].number()};
}

Distribution read_pareto(const Record& record, DataFiles& /*data*/) {
  return Pareto{record["shape"].number(), record["min"].number()};
}

Distribution read_phase_type(const Record& record, DataFiles& /*data*/) {
  return PhaseType{record["initial"].numbers(), record["generator"].rows_of_numbers()};
}

Distribution read_empirical(const Record& record, DataFiles& data) {
  const auto column = record.find("column");
  if (record.one_key_of({"file", "values"}) == "values") {
    if (column) column->refuse("belongs with \"file\", not with \"values\"");
    return Empirical{std::make_shared<const std::vector<double>>(record["values"].numbers())};
  }
  Empirical empirical{nullptr, record["file"].text(), column ? column->text() : ""};
  try {
    empirical.values = data.column(empirical.file, empirical.column);
  } catch (const InputError& error) {
    record.place().refuse_key("file", error.what());
  }
  return empirical;
}

struct Family {
  std::string_view name;
  Words keys;
  Distribution (*read)(const Record&, DataFiles&);
};

const Family& family_named(const Field& name) {
  static const std::vector<Family> families = {
      {"exponential", {"dist", "rate", "mean"}, read_exponential},
      {"erlang", {"dist", "k", "rate", "mean"}, read_erlang},
      {"gamma", {"dist", "shape", "rate", "scale", "mean"}, read_gamma},
      {"deterministic", {"dist", "value", "mean"}, read_deterministic},
      {"uniform", {"dist", "min", "max"}, read_uniform},
      {"hyperexponential", {"dist", "probabilities", "rates"}, read_hyperexponential},
      {"discrete", {"dist", "values", "probabilities"}, read_discrete},
      {"lognormal", {"dist", "mean", "sd", "mu", "sigma"}, read_lognormal},
      {"weibull", {"dist", "shape", "scale"}, read_weibull},
      {"pareto", {"dist", "shape", "min"}, read_pareto},
      {"phase_type", {"dist", "initial", "generator"}, read_phase_type},
      {"empirical", {"dist", "file", "column", "values"}, read_empirical},
  };
  Words names;
  for (const Family& family : families) names.push_back(family.name);
  return families[name.one_of(names)];
}

}  // namespace

Distribution read_distribution(const Field& field, DataFiles& data) {
  const Node map = expand_distribution(field);
  if (!map.is(Node::Kind::map)) field.refuse_as_not("a distribution");
  const Entry* dist = map.find("dist");
  if (!dist)
    field.refuse(
        "needs the key \"dist\", with a space after each colon, as in {dist: exponential, rate: "
        "2}");
  const Family& family = family_named(Field(*dist->value, field.place() / "dist"));
  return family.read(Record(Field(map, field.place()), family.keys), data);
}

}  // namespace switchq::scenarios
