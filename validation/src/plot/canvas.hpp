// Shapes and text as SVG that stands alone: no style sheet, no ids, no script.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace switchq::validation {

/// Text that is safe to place in XML. Users' text becomes markup only through `escaped`.
struct Markup {
  std::string xml;
  /// About how many characters wide it is.
  double columns = 0;
};

Markup escaped(std::string_view text);
/// Cut to at most this many characters.
Markup shortened(std::string_view text, std::size_t columns);
Markup italic(std::string_view text);
Markup superscript(std::string_view text);
Markup subscript(std::string_view text);
Markup operator+(const Markup& a, const Markup& b);

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
};

struct Pen {
  std::string_view colour;
  double width = 1;
  bool dashed = false;
};

enum class Shape { circle, square, triangle, diamond, plus, cross, wedge, left_wedge, bar, query };
enum class Anchor { start, middle, end };

/// Okabe and Ito's colours, which stay apart under colour blindness.
namespace colour {
inline constexpr std::string_view blue = "#0072b2";
inline constexpr std::string_view vermilion = "#d55e00";
inline constexpr std::string_view green = "#009e73";
inline constexpr std::string_view purple = "#cc79a7";
inline constexpr std::string_view orange = "#e69f00";
inline constexpr std::string_view sky = "#56b4e9";
inline constexpr std::string_view ink = "#222222";
inline constexpr std::string_view grey = "#777777";
inline constexpr std::string_view grid = "#e6e6e6";
}  // namespace colour

/// A series has its own shape as well as colour, for print in grey.
struct Style {
  std::string_view colour;
  Shape shape = Shape::circle;
};

inline constexpr Style styles[] = {
    {colour::blue, Shape::circle},    {colour::vermilion, Shape::square},
    {colour::green, Shape::triangle}, {colour::purple, Shape::diamond},
    {colour::orange, Shape::plus},    {colour::ink, Shape::cross}};

/// At a journal's column width the text comes to 7 points, and it is still legible on a phone.
inline constexpr double canvas_width = 420;
inline constexpr double font_size = 12;

double width_of(const Markup& text);

class Canvas {
 public:
  void line(const std::vector<Point>& points, const Pen& pen);
  void area(const std::vector<Point>& outline, std::string_view colour, double opacity);
  void fill(const Box& box, std::string_view colour, double opacity = 1);
  void outline(const Box& box, const Pen& pen);
  void marker(Point at, const Style& style);
  void dot(Point at, std::string_view colour);
  /// `at` is level with the middle of the letters.
  void text(Point at, const Markup& text, Anchor anchor, std::string_view colour = colour::ink);
  /// Centred, and read from below.
  void upright_text(Point at, const Markup& text);
  /// Adds what of `other` lies inside `box`.
  void add_clipped(const Canvas& other, const Box& box);

  [[nodiscard]] std::string svg(double height, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace switchq::validation
