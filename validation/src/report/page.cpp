#include "report/page.hpp"

#include <algorithm>
#include <stdexcept>

#include <kainjow/mustache.hpp>

#include <switchq/output.hpp>

#include "output/words.hpp"
#include "page_template.hpp"

namespace switchq::validation {
namespace {

using Data = kainjow::mustache::data;

/// Beyond this, a browser is the wrong tool.
constexpr std::size_t most_table_rows = 5000;

// The template escapes markup. It looks a missing name up in the enclosing objects, so every
// name is set, to false if there is nothing to show.
Data text_data(std::string_view value) {
  return value.empty() ? Data(false) : Data(printable(value));
}

template <class Items, class Convert>
Data list_of(const Items& items, Convert convert) {
  Data list(Data::type::list);
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

Data verdict_data(std::optional<Verdict> verdict) {
  if (!verdict) return false;
  std::string label(to_string(*verdict));
  Data data("kind", label);
  std::ranges::replace(label, '_', ' ');
  data.set("label", label);
  return data;
}

Data cell_data(const Table::Column& column, const std::string& value, const std::string& link) {
  Data cell("text", text_data(value));
  const bool is_prose = column.title == "outcome";
  cell.set("style", text_data(column.align == Table::Align::right ? "number"
                              : column.title == "verdict"         ? value
                              : is_prose                          ? "prose"
                                                                  : ""));
  cell.set("link", text_data(link));
  return cell;
}

/// A heading in the pieces between which its line may break, as in classes.|bulk.|arrival_|rate.
Data column_data(const Table::Column& column) {
  std::vector<std::string> pieces(1);
  for (const char c : column.title) {
    pieces.back() += c;
    if (c == '.' || c == '_') pieces.emplace_back();
  }
  if (pieces.back().empty()) pieces.pop_back();
  Data cell = cell_data(column, column.title, "");
  cell.set("pieces", list_of(pieces, text_data));
  return cell;
}

std::string anchor(std::size_t section) { return "scenario-" + std::to_string(section + 1); }

/// If `linked`, each row leads to the section of its number.
Data table_data(const Table& whole, bool linked = false) {
  if (whole.rows.empty()) return false;
  Table table = without_empty_columns(whole);
  const std::vector<std::string> footnotes = extract_footnotes(table);
  Data data("columns", list_of(table.columns, column_data));
  Data rows(Data::type::list);
  const std::size_t shown = std::min(table.rows.size(), most_table_rows);
  for (std::size_t row = 0; row < shown; ++row) {
    Data cells(Data::type::list);
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      cells.push_back(
          cell_data(table.columns[i], table.rows[row][i], linked && i == 0 ? anchor(row) : ""));
    }
    rows.push_back(Data("cells", cells));
  }
  data.set("rows", rows);
  data.set("footnotes", list_of(footnotes, text_data));
  data.set("omitted",
           text_data(shown < table.rows.size() ? counted(table.rows.size() - shown, "row") : ""));
  return data;
}

Data heading_data(const Heading& heading) {
  Data data("title", text_data(heading.title));
  data.set("verdict", verdict_data(heading.verdict));
  data.set("outcome", text_data(heading.outcome));
  return data;
}

Data figure_data(const Figure& figure) {
  Data data("title", text_data(figure.title));
  data.set("caption", text_data(figure.caption));
  data.set("svg", figure.svg);
  return data;
}

Data fold_data(const Fold& fold) {
  Data data("title", text_data(fold.title));
  data.set("size", counted(fold.table.rows.size(), "row"));
  data.set("verdict", verdict_data(fold.verdict));
  data.set("open", fold.open);
  data.set("table", table_data(fold.table));
  return data;
}

Data labelled_lines(const std::pair<std::string, std::string>& labelled) {
  std::string lines;
  for (std::string_view rest = labelled.second; !rest.empty();) {
    const std::size_t end = std::min(rest.find('\n'), rest.size());
    lines += (lines.empty() ? "" : "\n") + printable(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  Data data("label", labelled.first);
  data.set("text", lines);
  return data;
}

Data section_data(const Section& section, std::size_t index) {
  Data data("heading", heading_data(section.heading));
  data.set("id", anchor(index));
  data.set("system", text_data(section.system));
  data.set("classes", table_data(section.classes));
  data.set("notes", list_of(section.notes, text_data));
  data.set("has_figures", !section.figures.empty());
  data.set("figures", list_of(section.figures, figure_data));
  data.set("figures_note", text_data(section.figures_note));
  data.set("has_results", !section.results.empty());
  data.set("results_note", text_data(section.results_note));
  data.set("results", list_of(section.results, fold_data));
  data.set("provenance", list_of(section.provenance, labelled_lines));
  data.set("listings", list_of(section.listings, labelled_lines));
  return data;
}

Data partial(const char* source) {
  return kainjow::mustache::partial([source] { return std::string(source); });
}

}  // namespace

std::string to_html(const Page& page) {
  const bool single = page.sections.size() == 1;
  Data data("page_title", text_data((single ? page.sections.front().heading : page.heading).title));
  data.set("overall", single ? Data(false) : heading_data(page.heading));
  data.set("summary", table_data(page.summary, true));
  Data sections(Data::type::list);
  for (std::size_t i = 0; i < page.sections.size(); ++i) {
    sections.push_back(section_data(page.sections[i], i));
  }
  data.set("sections", sections);
  data.set("style_sheet", partial(style_sheet));
  data.set("table_template", partial(table_template));

  kainjow::mustache::mustache renderer(page_template);
  std::string html = renderer.render(data);
  if (!renderer.is_valid()) throw std::logic_error("report template: " + renderer.error_message());
  return html;
}

}  // namespace switchq::validation
