// What a report holds, and its HTML. All strings but `Figure::svg` are plain text.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <switchq/validate.hpp>

#include "output/table.hpp"

namespace switchq::validation {

struct Figure {
  std::string title;
  std::string caption;
  std::string svg;
};

/// A table that the reader can fold away.
struct Fold {
  std::string title;
  Table table;
  std::optional<Verdict> verdict;
  bool open = false;
};

struct Heading {
  std::string title;
  std::optional<Verdict> verdict;
  /// The outcome, in a sentence or two.
  std::string outcome;
};

/// All about one scenario.
struct Section {
  Heading heading;
  std::string system;
  Table classes;
  std::vector<std::string> notes;
  std::vector<Figure> figures;
  std::string figures_note;
  std::string results_note;
  std::vector<Fold> results;
  /// Labelled facts that are needed to repeat the run.
  std::vector<std::pair<std::string, std::string>> provenance;
  /// Labelled scenario files.
  std::vector<std::pair<std::string, std::string>> listings;
};

struct Page {
  /// These two come above several sections. The summary has a row for each.
  Heading heading;
  Table summary;
  std::vector<Section> sections;
};

std::string to_html(const Page& page);

}  // namespace switchq::validation
