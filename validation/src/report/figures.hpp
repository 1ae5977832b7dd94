// The figures of a report. Those that would have nothing to show are left out.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <switchq/study.hpp>
#include <switchq/validate.hpp>

#include "plot/plot.hpp"
#include "report/page.hpp"

namespace switchq::validation {

/// Transforms, distributions, and the tails of delays.
std::vector<Figure> curve_figures(const Scenario& scenario, const std::vector<Compared>& rows,
                                  const Key& key);

/// Mean numbers and delays, time shares and losses, by class.
std::vector<Figure> class_charts(const Scenario& scenario, const std::vector<Compared>& rows,
                                 const Key& key);

/// A short busy period in which much happens.
std::optional<Figure> timeline_figure(const Scenario& scenario);

/// Each metric against the varied value.
std::vector<Figure> study_figures(const Study& study, const Key& key);

bool is_all_zero(const Series& series);

/// Adds a `Plot` or a `Chart`, less its series that are all 0, unless none is left.
template <class Picture>
void add_figure(std::vector<Figure>& figures, const std::string& title, const std::string& caption,
                Picture picture) {
  std::erase_if(picture.series, is_all_zero);
  if (!picture.series.empty()) figures.push_back({title, caption, to_svg(picture, title)});
}

/// Adds what the row knows to the series, at `x`.
void add_point(Series& series, double x, const Compared& row);

/// Indices of as many classes as a plot can tell apart, from the first to the last.
std::vector<std::size_t> classes_to_draw(std::size_t classes);

/// A sentence for a caption; empty if none is left out.
std::string classes_shown(std::size_t shown, std::size_t classes);

/// "class 2" for a name that is a number, and otherwise the name.
std::string class_in_words(const std::string& name);

}  // namespace switchq::validation
