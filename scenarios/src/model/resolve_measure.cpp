// The points at which functions are evaluated, and the quantities that name one of them.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "internal/metrics.hpp"
#include "limits.hpp"
#include "model/names.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

struct NumberList {
  Argument argument;
  std::string_view key;
  Measure::Points Measure::*points;
};

struct VectorList {
  Argument argument;
  std::string_view key;
  Measure::JointPoints Measure::*points;
  std::size_t limit;
};

constexpr NumberList number_lists[] = {
    {Argument::lst_point, "lst_points", &Measure::lst_points},
    {Argument::time, "times", &Measure::times},
    {Argument::quantile, "quantiles", &Measure::quantiles},
    {Argument::transient_time, "transient_times", &Measure::transient_times},
    {Argument::volume, "volumes", &Measure::volumes},
};

constexpr VectorList vector_lists[] = {
    {Argument::pgf_point, "pgf_points", &Measure::pgf_points, limits::measure_points},
    {Argument::joint_number, "joint_numbers", &Measure::joint_numbers, limits::joint_numbers},
};

/// How an `at` is made of the points of `Measure`. The numbers come first, then the vector, which
/// has an entry for each class.
struct Shape {
  std::vector<Argument> numbers;
  std::optional<Argument> vector;
  /// What a list must hold, for messages.
  std::string_view entries = "one entry for each class";
};

Shape shape_of(Argument argument) {
  constexpr std::string_view time_and_classes = "the time, then one entry for each class";
  switch (argument) {
    case Argument::none:
      break;
    case Argument::lst_point:
    case Argument::time:
    case Argument::quantile:
    case Argument::number:
    case Argument::transient_time:
    case Argument::volume:
      return {{argument}};
    case Argument::pgf_point:
    case Argument::joint_number:
      return {{}, argument};
    case Argument::number_and_volume:
      return {{Argument::number, Argument::volume}, {}, "a number of customers and a volume"};
    case Argument::transient_pgf_point:
      return {{Argument::transient_time}, Argument::pgf_point, time_and_classes};
    case Argument::transient_joint_number:
      return {{Argument::transient_time}, Argument::joint_number, time_and_classes};
  }
  return {};
}

/// A number, or one coordinate of a vector.
void check_point(Argument argument, double value, const Place& place) {
  if (argument == Argument::quantile) {
    if (value > 0 && value < 1) return;
    place.refuse(fmt::format("must be a level above 0 and below 1, such as 0.99, not {}", value));
  } else if (argument == Argument::pgf_point) {
    require_between(value, 0, 1, place);
  } else if (argument == Argument::number || argument == Argument::joint_number) {
    require_between(value, 0, limits::numbers_up_to, place);
    if (value != std::floor(value))
      place.refuse(fmt::format("must be a whole number, not {}", value));
  } else {
    require_non_negative(value, place);
  }
}

void check_list(const Shape& shape, const std::vector<double>& point, std::size_t classes,
                const Place& place) {
  const std::size_t numbers = shape.numbers.size();
  const std::size_t size = numbers + (shape.vector ? classes : 0);
  if (point.size() != size) {
    place.refuse(fmt::format("must have {}: {}, not {}", shape.entries, size, point.size()));
  }
  for (std::size_t i = 0; i < size; ++i) {
    check_point(i < numbers ? shape.numbers[i] : shape.vector.value(), point[i], place / i);
  }
}

void check_points(const Measure& measure, std::size_t classes, const Place& place) {
  for (const NumberList& list : number_lists) {
    const auto& points = measure.*list.points;
    for (std::size_t i = 0; points && i < points->size(); ++i) {
      check_point(list.argument, (*points)[i], place / list.key / i);
    }
  }
  for (const VectorList& list : vector_lists) {
    const auto& points = measure.*list.points;
    for (std::size_t i = 0; points && i < points->size(); ++i) {
      check_list(shape_of(list.argument), (*points)[i], classes, place / list.key / i);
    }
  }
}

void check_subject(const Quantity& quantity, std::size_t classes, const Place& place) {
  const std::string_view metric = to_string(quantity.metric);
  const Subject subject = traits_of(quantity.metric).subject;
  if (!quantity.customer_class) {
    if (subject == Subject::one_class)
      place.refuse(fmt::format("needs a \"class\" for {}", metric));
  } else if (subject == Subject::system) {
    (place / "class").refuse(fmt::format("must be left out: {} is of the whole system", metric));
  } else if (*quantity.customer_class >= classes) {
    (place / "class")
        .refuse(fmt::format("is index {}, but the last class has index {}",
                            *quantity.customer_class, classes - 1));
  }
}

void add_point(const Shape& shape, const std::vector<double>& point, Scenario& scenario) {
  Measure& measure = scenario.measure;
  auto entry = point.begin();
  for (const Argument argument : shape.numbers) {
    if (argument == Argument::number) {
      measure.numbers_up_to = std::max(measure.numbers_up_to, static_cast<int>(*entry));
    }
    if (argument == Argument::volume && !measure.volumes) measure.volumes = volume_points(scenario);
    for (const NumberList& list : number_lists) {
      if (list.argument == argument) (measure.*list.points)->push_back(*entry);
    }
    ++entry;
  }
  for (const VectorList& list : vector_lists) {
    if (list.argument == shape.vector) (measure.*list.points)->emplace_back(entry, point.end());
  }
}

/// Checks a quantity, and adds its point to `measure`.
void include(Quantity& quantity, Scenario& scenario, const Place& place) {
  const std::size_t classes = scenario.classes.size();
  check_subject(quantity, classes, place);
  const std::string_view metric = to_string(quantity.metric);
  const Argument argument = traits_of(quantity.metric).argument;
  const Place at = place / "at";
  if (std::holds_alternative<std::monostate>(quantity.at)) {
    if (argument == Argument::none) return;
    place.refuse(fmt::format("needs an \"at\" for {}", metric));
  }
  if (argument == Argument::none)
    at.refuse(fmt::format("must be left out: {} has no argument", metric));

  const Shape shape = shape_of(argument);
  const auto* number = std::get_if<double>(&quantity.at);
  const auto point = number ? std::vector{*number} : std::get<std::vector<double>>(quantity.at);
  if (shape.numbers.size() == 1 && !shape.vector) {
    if (!number) at.refuse(fmt::format("must be one number for {}, not a list", metric));
    check_point(argument, *number, at);
  } else {
    check_list(shape, point, classes, at);
    quantity.at = point;
  }
  add_point(shape, point, scenario);
}

template <class Point>
void sort_out(std::optional<std::vector<Point>>& points, std::size_t limit, const Place& place) {
  if (!points) return;
  std::sort(points->begin(), points->end());
  points->erase(std::unique(points->begin(), points->end()), points->end());
  require_entries(points->size(), 0, limit, place);
}

}  // namespace

void resolve_measure(Scenario& scenario) {
  const Place place = Place{} / "measure";
  Measure& measure = scenario.measure;
  require_between(measure.numbers_up_to, 0, limits::numbers_up_to, place / "numbers_up_to");
  check_points(measure, scenario.classes.size(), place);
  set_default_points(scenario);

  for (std::size_t i = 0; i < scenario.expected.size(); ++i) {
    include(scenario.expected[i].quantity, scenario, Place{} / "expected" / i);
  }
  if (auto* search = std::get_if<Search>(&scenario.study)) {
    std::vector<Condition>& conditions = search->conditions;
    if (conditions.empty()) include(search->quantity, scenario, condition_place(*search, 0));
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      include(conditions[i].quantity, scenario, condition_place(*search, i));
    }
  }

  for (const NumberList& list : number_lists) {
    sort_out(measure.*list.points, limits::measure_points, place / list.key);
  }
  for (const VectorList& list : vector_lists) {
    sort_out(measure.*list.points, list.limit, place / list.key);
  }
}

std::string_view missing_points(Metric metric, const Measure& measure) {
  const Shape shape = shape_of(traits_of(metric).argument);
  std::string_view key;
  const auto look_in = [&](const auto& list) {
    const auto& points = measure.*list.points;
    const bool is_needed =
        list.argument == shape.vector || std::ranges::count(shape.numbers, list.argument) > 0;
    if (key.empty() && is_needed && points && points->empty()) key = list.key;
  };
  std::ranges::for_each(number_lists, look_in);
  std::ranges::for_each(vector_lists, look_in);
  return key;
}

void require_measured(const std::vector<Metric>& metrics, const Measure& measure,
                      const Place& place) {
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    const std::string_view key = missing_points(metrics[i], measure);
    if (key.empty()) continue;
    (place / i).refuse(
        fmt::format("is {}, which needs points in measure.{}", to_string(metrics[i]), key));
  }
}

}  // namespace switchq::scenarios
