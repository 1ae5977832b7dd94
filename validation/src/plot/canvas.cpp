#include "plot/canvas.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <switchq/output.hpp>

#include "output/table.hpp"

namespace switchq::validation {
namespace {

/// From the middle of the digits down to the baseline.
constexpr double baseline_drop = 0.35 * font_size;

std::string path_of(const std::vector<Point>& points) {
  std::string path;
  for (const auto [x, y] : points) {
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y);
  }
  return path;
}

std::vector<Point> corners(const Box& box) {
  return {
      {box.left, box.top}, {box.right, box.top}, {box.right, box.bottom}, {box.left, box.bottom}};
}

/// Relative to the marker's centre.
std::string_view path_of(Shape shape) {
  switch (shape) {
    case Shape::square:
      return "m-2.5-2.5h5v5h-5z";
    case Shape::triangle:
      return "m0-3.6l3.2 5.6h-6.4z";
    case Shape::diamond:
      return "m0-3.6l3.2 3.6l-3.2 3.6l-3.2-3.6z";
    case Shape::plus:
      return "m-3.5 0h7m-3.5-3.5v7";
    case Shape::cross:
      return "m-2.8-2.8l5.6 5.6m0-5.6l-5.6 5.6";
    case Shape::wedge:
      return "m0 3.6l3.2-5.6h-6.4z";
    case Shape::left_wedge:
      return "m-3.6 0l5.6 3.2v-6.4z";
    case Shape::bar:
      return "m0-6v12";
    case Shape::query:
      return "m-2.5-2.4a2.5 2.5 0 1 1 2.5 2.5v1.7m0 1.4v1.5";
    case Shape::circle:
      break;
  }
  return "m-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0-5.6 0z";
}

Markup shifted(const Markup& text, double rise) {
  return {fmt::format(R"(<tspan baseline-shift="{}" font-size="9">{}</tspan>)", rise, text.xml),
          0.75 * text.columns};
}

std::string_view anchor_name(Anchor anchor) {
  return anchor == Anchor::start ? "start" : anchor == Anchor::middle ? "middle" : "end";
}

}  // namespace

Markup escaped(std::string_view text) {
  const std::string safe = printable(text);
  Markup markup{.columns = static_cast<double>(validation::display_width(safe))};
  for (const char c : safe) {
    const bool special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    markup.xml += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return markup;
}

Markup shortened(std::string_view text, std::size_t columns) {
  std::string kept = printable(text);
  if (validation::display_width(kept) <= columns) return escaped(kept);
  kept.resize(std::min(kept.size(), 4 * columns));
  do {
    while ((kept.back() & 0xC0) == 0x80) kept.pop_back();
    kept.pop_back();
  } while (validation::display_width(kept) >= columns);
  return escaped(kept + "…");
}

Markup italic(std::string_view text) {
  const Markup plain = escaped(text);
  return {fmt::format(R"(<tspan font-style="italic">{}</tspan>)", plain.xml), plain.columns};
}

Markup superscript(std::string_view text) { return shifted(escaped(text), 4.5); }

Markup subscript(std::string_view text) { return shifted(italic(text), -3); }

Markup operator+(const Markup& a, const Markup& b) {
  return {a.xml + b.xml, a.columns + b.columns};
}

// The reader's font is unknown, so this allows for a wide one.
double width_of(const Markup& text) { return 0.6 * font_size * text.columns; }

void Canvas::line(const std::vector<Point>& points, const Pen& pen) {
  if (points.size() < 2) return;
  body_ +=
      fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}"{}/>)", path_of(points),
                  pen.colour, pen.width, pen.dashed ? R"( stroke-dasharray="4 3")" : "");
}

void Canvas::area(const std::vector<Point>& outline, std::string_view colour, double opacity) {
  if (outline.empty()) return;
  body_ += fmt::format(R"(<path d="{}z" fill="{}" fill-opacity="{}"/>)", path_of(outline), colour,
                       opacity);
}

void Canvas::fill(const Box& box, std::string_view colour, double opacity) {
  area(corners(box), colour, opacity);
}

void Canvas::outline(const Box& box, const Pen& pen) {
  std::vector<Point> points = corners(box);
  points.push_back(points.front());
  line(points, pen);
}

void Canvas::marker(Point at, const Style& style) {
  body_ += fmt::format(R"(<path d="{}{}" fill="#fff" stroke="{}" stroke-width="1.3"/>)",
                       path_of({at}), path_of(style.shape), style.colour);
}

void Canvas::dot(Point at, std::string_view colour) {
  body_ +=
      fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.2" fill="{}"/>)", at.x, at.y, colour);
}

void Canvas::text(Point at, const Markup& text, Anchor anchor, std::string_view colour) {
  body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}">{}</text>)", at.x,
                       at.y + baseline_drop, anchor_name(anchor), colour, text.xml);
}

void Canvas::upright_text(Point at, const Markup& text) {
  body_ += fmt::format(R"svg(<g transform="rotate(-90 {:.1f} {:.1f})">)svg", at.x, at.y);
  this->text(at, text, Anchor::middle);
  body_ += "</g>";
}

void Canvas::add_clipped(const Canvas& other, const Box& box) {
  body_ += fmt::format(
      R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" viewBox="{0} {1} {2} {3}">{4}</svg>)",
      box.left, box.top, box.right - box.left, box.bottom - box.top, other.body_);
}

std::string Canvas::svg(double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{0}" height="{1}" )"
      R"(viewBox="0 0 {0} {1}" font-family="Helvetica, Arial, sans-serif" font-size="{2}" )"
      R"(stroke-linejoin="round"><title>{3}</title>)"
      R"(<rect width="{0}" height="{1}" fill="#fff"/>{4}</svg>)",
      canvas_width, height, font_size, escaped(title).xml, body_);
}

}  // namespace switchq::validation
