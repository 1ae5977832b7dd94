#include <cmath>

#include <switchq/output.hpp>

#include "output/table.hpp"
#include "output/words.hpp"
#include "plot/axis.hpp"
#include "testing.hpp"

using namespace switchq;
using namespace switchq::validation;

namespace {

std::string tick_labels(Scale scale, const std::vector<double>& values) {
  const Axis axis({.scale = scale}, values, 6);
  std::string labels;
  for (const auto& tick : axis.ticks()) {
    if (!tick.label.xml.empty()) labels += tick.label.xml + " ";
  }
  return labels;
}

}  // namespace

TEST_CASE("a number shows the digits that its error leaves") {
  CHECK(rounded(0.123456789, 0.00034) == "0.12346");
  CHECK(rounded(0.5, 0.002) == "0.5000");
  CHECK(rounded(1728610.99, 52000) == "1728611");
  CHECK(rounded(9.3976e-13, 8e-14) == "9.40e-13");
  CHECK(rounded(0.1 + 0.2, 1e-17) == "0.3");
  CHECK(interval_in_words({0, 3.7e-7}) == "[0, 3.7e-7]");
  CHECK(percent(0.05001) == "5.1%");
  CHECK(counted(1234567, "row") == "1,234,567 rows");
}

TEST_CASE("control characters and broken UTF-8 are spelled out") {
  CHECK(printable("Кишинёв 優先 😀") == "Кишинёв 優先 😀");
  CHECK(printable("a\x1b[2J\r\n") == R"(a\x1b[2J\x0d\x0a)");
  CHECK(printable("\xc2\x9b") == R"(\u009b)");
  CHECK(printable("\xff\xc0\xaf\xed\xa0\x80\xe2") == R"(\xff\xc0\xaf\xed\xa0\x80\xe2)");
}

TEST_CASE("a table aligns wide characters, drops empty columns and gathers notes") {
  const Table table{.columns = {{"class"}, {"at"}, {"value", Table::Align::right}, {"note"}},
                    .rows = {{"優先", "", "1.5", "rough"}, {"é", "", "10.25", "rough"}}};
  CHECK(aligned(table) ==
        "class  value  note\n"
        "優先     1.5  (1)\n"
        "é      10.25  (1)\n"
        "\n"
        "(1) rough\n");
}

TEST_CASE("axes have round ticks in any unit") {
  using enum Scale;
  CHECK(tick_labels(linear, {0, 1}) == "0.0 0.2 0.4 0.6 0.8 1.0 ");
  CHECK(tick_labels(linear, {0, 1e-9}) == "0.0 0.2 0.4 0.6 0.8 1.0 ");
  CHECK(tick_labels(linear, {-12, 17}) == "−10 −5 0 5 10 15 ");
  CHECK(tick_labels(logarithmic, {0, 0.01, 150}) == "0.01 0.1 1 10 100 ");
  CHECK(tick_labels(logarithmic, {3, 40}) == "5 10 20 ");
}

TEST_CASE("an axis places every value, whatever its data") {
  const auto scale = GENERATE(Scale::linear, Scale::logarithmic);
  const auto values =
      GENERATE(std::vector<double>{}, std::vector<double>{0}, std::vector<double>{7, 7},
               std::vector<double>{1e-280, 1e280}, std::vector<double>{1e-320, INFINITY, NAN});
  Axis axis({.scale = scale}, values, 6);
  axis.place(0, 100);
  CHECK(axis.ticks().size() >= 2);
  CHECK(axis.ticks().size() <= 80);
  for (const double value : {0.0, 7.0, HUGE_VAL}) CHECK(std::isfinite(axis.position(value)));
}
