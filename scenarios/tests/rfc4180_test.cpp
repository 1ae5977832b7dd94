// Every file that is valid under RFC 4180 reads as the RFC says.
#include <fmt/format.h>

#include "csv/column.hpp"
#include "support.hpp"

namespace switchq {

using namespace std::string_literals;

namespace {

Numbers cells_in(const std::string& bytes, std::string_view name) {
  return scenarios::read_columns({bytes, "d.csv"}, {name}).values.at(0);
}

/// Writes random tables by the grammar in section 2 of the RFC.
class RfcWriter {
 public:
  explicit RfcWriter(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }

  /// Made of the pieces that could mislead a reader that guesses. It is never a number.
  std::string label() {
    static const std::vector<std::string> pieces = {
        ",", ";", ";", "\t", "|", "\"", "\r\n", " ", "# ", "80", "443", "0.5", "0,5", "time", "é"};
    std::string text;
    for (std::size_t count = below(6); count > 0; --count) text += pieces[below(pieces.size())];
    if (text.empty()) return text;
    return below(2) == 0 ? "x" + text : text + ";x";
  }

  std::string record(const std::vector<std::string>& fields) {
    std::string text;
    for (std::size_t i = 0; i < fields.size(); ++i) text += (i == 0 ? "" : ",") + field(fields[i]);
    return text + "\r\n";
  }

 private:
  std::string field(const std::string& value) {
    // Unquoted, x;80 and 5 would make x;80,5: the one form that is taken for a decimal comma.
    const bool like_a_decimal =
        value.find_first_of(";|\t") != std::string::npos && value.back() != 'x';
    const bool needs_quotes = value.find_first_of(",\"\r\n") != std::string::npos;
    if (!needs_quotes && !like_a_decimal && below(4) > 0) return value;
    std::string text = "\"";
    for (const char c : value) text += c == '"' ? "\"\""s : std::string(1, c);
    return text + '"';
  }

  std::mt19937 random_;
};

}  // namespace

TEST_CASE("a random RFC 4180 table gives back the numbers that were written") {
  const std::vector<std::string> headings = {"time", "a;time;b", "the \"time\"", "time, s", "a|b"};
  for (unsigned seed = 1; seed <= 5000; ++seed) {
    RfcWriter writer(seed);
    const std::size_t width = 1 + writer.below(4);
    const std::size_t wanted = writer.below(width);
    const bool has_header = writer.below(2) == 0;
    const std::string& heading = headings[writer.below(headings.size())];
    const auto record_with = [&](const std::string& value) {
      std::vector<std::string> fields(width);
      for (std::string& field : fields) field = writer.label();
      fields[wanted] = value;
      return writer.record(fields);
    };

    std::string table = has_header ? record_with(heading) : "";
    Numbers written(1 + writer.below(8));
    for (double& value : written) {
      value = static_cast<double>(writer.below(4000)) / (writer.below(2) == 0 ? 1 : 8);
      table += record_with(fmt::format("{}", value));
    }
    if (writer.below(2) == 0) table.resize(table.size() - 2);  // the last line break is optional

    INFO("seed " << seed << ":\n" << table);
    REQUIRE(cells_in(table, std::to_string(wanted + 1)) == written);
    if (has_header) REQUIRE(cells_in(table, heading) == written);
  }
}

TEST_CASE("delimiters inside quotes part no cells") {
  const std::string ports = "\"80;443;8080\",0.5\n\"80;22;8080\",0.7\n";
  CHECK(cells_in(ports, "2") == Numbers{0.5, 0.7});
  CHECK(cells_in("A title\n\nports,time\n" + ports + "x\n", "2") == Numbers{0.5, 0.7});
  CHECK(cells_in("80;443;8080,0.5\n80;22;8080,0.7\n", "2") == Numbers{0.5, 0.7});
  CHECK(cells_in("\"80;443\",5\n\"80;22\",7\n", "2") == Numbers{5, 7});
  CHECK(cells_in("ports,time\n80;443,5\n80;22,7\n", "2") == Numbers{5, 7});
  CHECK(cells_in("\"a,b,c\";0,5\n\"d,e,f\";7\n", "2") == Numbers{0.5, 7});
}

TEST_CASE("semicolons with a decimal comma in every row are not cut at the comma") {
  CHECK(cells_in("1;0,25\n2;7,5\n", "2") == Numbers{0.25, 7.5});
  CHECK(cells_in("0,25;1\n7,5;2\n", "1") == Numbers{0.25, 7.5});
  CHECK(cells_in("n;time, s\n1;0,25\n2;7,5\n", "2") == Numbers{0.25, 7.5});
}

TEST_CASE("a hash sign starts a comment only where it cannot be a label") {
  CHECK(cells_in("id,time\n\"# 1\",1\n2,2\n3,3\n", "time") == Numbers{1, 2, 3});
  CHECK(cells_in("id,time\n# 1,1\n# 2,2\n", "time") == Numbers{1, 2});
  CHECK(cells_in("id,time\n# 1,1\nspare,2\n# a note,\n", "time") == Numbers{1, 2});
  CHECK(cells_in("id,time\n1,1\n# 2,900\n3,3\n", "time") == Numbers{1, 3});
}

TEST_CASE("a stray NUL is named, and does not make a file UTF-16") {
  for (const std::string& table : {"time\n1\n2\0\n"s, "time\n1\n\0"s, "time\n1\n2\0\0\0\0\0\0"s}) {
    CHECK_THAT(refusal([&] { cells_in(table, "time"); }),
               ContainsSubstring("d.csv:3: control character 0x00"));
  }
}

TEST_CASE("durations in a column are read in seconds") {
  CHECK(cells_in("time\n00:03:10\n1:00:00.5\n36:00:00\n3:10.25\n0\n", "time") ==
        Numbers{190, 3600.5, 129600, 190.25, 0});
  CHECK(cells_in("00:03:10\n00:00:07\n", "") == Numbers{190, 7});
  CHECK(cells_in("time\n0 days 00:03:10\n2 days 00:00:01\n", "") == Numbers{190, 172801});
  CHECK(cells_in("agent;time\nAnn;00:03:10,5\nBo;00:00:07\n", "2") == Numbers{190.5, 7});
  CHECK(cells_in("Ann;00:03:10,5\nBo;00:00:07,5\n", "2") == Numbers{190.5, 7.5});
  CHECK_THROWS_WITH(cells_in("time\n3:10\n", "time"), ContainsSubstring("as in 00:03:10"));
  CHECK_THROWS_WITH(cells_in("time\n00:61:00\n", "time"), ContainsSubstring("d.csv:2: "));
  CHECK_THROWS_WITH(cells_in("time\n00:03:10\n4\n", "time"), ContainsSubstring("mixes durations"));
}

}  // namespace switchq
