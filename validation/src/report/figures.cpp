#include "report/figures.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace switchq::validation {
namespace {

constexpr std::size_t most_curves = 5;

}  // namespace

bool is_all_zero(const Series& series) {
  return std::ranges::all_of(values_of({series}), [](double value) { return value == 0; });
}

void add_point(Series& series, double x, const Compared& row) {
  if (row.exact && row.exact->value) series.exact.push_back({x, *row.exact->value});
  if (row.estimate && row.estimate->value) {
    series.simulated.push_back(
        {x, *row.estimate->value, row.estimate->interval, row.estimate->reliable});
  }
}

std::vector<std::size_t> classes_to_draw(std::size_t classes) {
  const std::size_t count = std::min(classes, most_curves);
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < count; ++i)
    indices.push_back(i == 0 ? 0 : i * (classes - 1) / (count - 1));
  return indices;
}

std::string classes_shown(std::size_t shown, std::size_t classes) {
  return shown < classes ? fmt::format(" Shown: {} of {} classes.", shown, classes) : "";
}

std::string class_in_words(const std::string& name) {
  return name.find_first_not_of("0123456789") == std::string::npos ? "class " + name : name;
}

}  // namespace switchq::validation
