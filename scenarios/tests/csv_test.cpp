// Measured data.
#include <sys/stat.h>

#include <cstdlib>
#include <thread>

#include "csv/column.hpp"
#include "support.hpp"

namespace switchq {

using namespace std::string_literals;

namespace {

Numbers column(const std::string& bytes, std::string_view name = "time") {
  return scenarios::read_columns({bytes, "d.csv"}, {name}).values.at(0);
}

const Empirical& service_of(const Scenario& scenario) {
  return std::get<Empirical>(scenario.classes[0].service);
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  for (const char* table : {
           "id,time\n1,0.25\n2,1234.5\n3,7\n",
           "\ufeffid,time\r\n1,0.25\r\n2,1234.5\r\n3,7",
           "id;time\n1;0,25\n2;1234,5\n3;7\n",
           "sep=;\nid;time\n1;0,25\n2;1.234,5\n3;7\n",
           "id;time\n1;0.25\n2;1'234.5\n3;7\n",
           "id\ttime\n1\t0,25\n2\t1\u00a0234,5\n3\t7\n",
           "id|time\n1|2.5E-1\n2|+1234.5\n3|007\n",
           "id,time\n1,\"0,25\"\n2,\"1234,5\"\n3,7\n",
           "id,time\n1,0.25\n2,\"1,234.5\"\n3,7\n",
           "Time\ntime,60\n\n id , TIME ,\n,,\n1, 0.25 ,\n\n2,1234.5,\n3,7,\n,,\n",
           "note,time\n\"a, \"\"b\"\"\nc\",0.25\n5\" disk,1234.5\ncaf\xe9,7\n",
           "# time,id\n0.25,1\n# paused, 5\n1234.5,2\n7,3\n",
           "id,time\n1,0.25\n2,\n3\nid,time\n4,1234.5\n5,7\n",
           "time\n0,25\n1234,5\n7\n",
       }) {
    INFO(table);
    CHECK(column(table) == Numbers{0.25, 1234.5, 7});
  }
  CHECK(column("\xff\xfet\0\n\0"
               "7\0"s,
               "t") == Numbers{7});
  CHECK(column("dur\xe9"
               "e;n\n7;1\n",
               "durée") == Numbers{7});
}

TEST_CASE("a column can be given by position, or left out if it is the only one") {
  for (const char* table :
       {"0.5\n7\n", "Run 1\n\ntime\n0.5\n7\n", "time\n0,5\n7\n", "time,\n0.5,\n7,\n"}) {
    INFO(table);
    CHECK(column(table, "") == Numbers{0.5, 7});
  }
  for (const char* table : {"1,0.5\n2,7\n", "a;b\n1;0,5\n2;7\n", "Title\na,b\nx,0.5\ny,7\n"}) {
    INFO(table);
    CHECK(column(table, "2") == Numbers{0.5, 7});
  }
}

TEST_CASE("three digits after a mark are read as the rest of the column suggests") {
  CHECK(column("id,time\n1,1.500\n") == Numbers{1.5});
  CHECK(column("id;time\n1;1,500\n") == Numbers{1.5});
  CHECK(column("id;time\n1;1.500\n2;0.5\n") == Numbers{1.5, 0.5});
  CHECK(column("id;time\n1;1.500\n2;0,5\n") == Numbers{1500, 0.5});
  CHECK(column("time\n1,500\n1,000,000\n") == Numbers{1500, 1e6});
}

TEST_CASE("a column that leaves its decimal mark in doubt follows the fractions beside it") {
  CHECK(column("wait;time\n1.200;7.410\n0.472;7.364\n") == Numbers{7.41, 7.364});
  CHECK(column("wait\ttime\n0,472\t7,410\n") == Numbers{7.41});
  for (const char* table : {"day;time\n12.03;7.410\n", "a;b;time\n0.5;0,5;7.410\n"}) {
    CHECK_THROWS_WITH(column(table), ContainsSubstring("may be a decimal mark"));
  }
}

TEST_CASE("a decimal of any length is rounded correctly") {
  std::mt19937_64 random(1);
  std::string table = "time\n";
  Numbers expected;
  for (int row = 0; row < 20'000; ++row) {
    std::string cell = std::to_string(random() >> row % 64);
    cell.insert(random() % (cell.size() + 1), ".");
    table += cell + "\n";
    expected.push_back(std::strtod(cell.c_str(), nullptr));
  }
  CHECK(column(table) == expected);
}

TEST_CASE("a number that is no position can be a heading") {
  CHECK(column(",0\n0,0\n1,2.5\n", "0") == Numbers{0, 2.5});
  CHECK(column("id,2024,2025\n7,2,30\n8,4,50\n", "2024") == Numbers{2, 4});
}

TEST_CASE("words in a table's rows are not taken for summaries") {
  for (const char* table :
       {"id,time\n1,1\n2,2\nNA,3\n", "host,time\nweb1,1\nweb2,2\ndb,3\n",
        "id,time,unit\n1,1,min\n2,2,min\n3,3,max\n", "id,time\n1,1\nx,2\n3,3\n"}) {
    INFO(table);
    CHECK(column(table) == Numbers{1, 2, 3});
  }
}

TEST_CASE("what is wrong or in doubt in a table is named") {
  struct Case {
    std::string table, column, message;
  };
  for (const Case& bad : std::vector<Case>{
           {"id;time\n1;64\n2;1.500\n", "time",
            R"(d.csv:3: in "1.500", "." may be a decimal mark or a thousands separator)"},
           {"time\n1,500\n", "time", "may be a decimal mark"},
           {"time\n0.5\n0,25\n", "time", "d.csv:3: \"0,25\" has another decimal mark"},
           {"id,time\n1,0,5\n", "time",
            "d.csv:2: 3 cells in a table of 2 columns; a number with a decimal comma"},
           {"n,time\n\"a\nb\",1\nc,NaN\n", "time", "d.csv:4: \"NaN\" is not a finite number"},
           {"time\n-1\n", "time", "d.csv:2: \"-1\" is negative"},
           {"time\n1e99\n", "time", "outside the limits"},
           {"n,time\n\"a,1\nb,2\n", "time", "d.csv:2: a quote is never closed"},
           {"n,time\na,1\nTotal:,1\n", "time",
            R"(d.csv:3: this row ("Total:") looks like a summary)"},
           {"n,time\na,1\nb,3\nTotal,4\nCount,2\n", "time", "d.csv:4: this row (\"Total\")"},
           {"id,time\n1,1\n2,3\nSumme,4\np95,3\n", "time", "d.csv:4: this row (\"Summe\")"},
           {"id time\n1 100\n2 300\n", "", "d.csv:2: in \"1 100\", the space may part columns"},
           {"Samples,500\n1,1\n2,3\n", "2", "d.csv:1: this row may be a title or a header"},
           {",0\n0,1.5\n1,2.5\n", "2", "d.csv:1: this row may be a title or a header"},
           {"id,times\n1,2\n", "time", R"(no column "time"; did you mean "times"?)"},
           {"time,time\n1,2\n", "time", "columns 1 and 2 are both called"},
           {"1,2\n", "time", "there is no header row"},
           {"time\n", "time", "holds no numbers"},
           {"\n", "time", "is empty"},
           {"a,b\n1,2\n", "", "the choices are a, b"},
           {"0,5\n1,5\n", "", "several columns, or decimal commas"},
           {"time\n5 ms\n7\n", "", "d.csv:2: \"5 ms\" is not a finite number"},
           {"1,2\n", "3", "positions run from 1 to 2"},
       }) {
    INFO(bad.table);
    CHECK_THAT(refusal([&] { column(bad.table, bad.column); }), ContainsSubstring(bad.message));
  }
}

TEST_CASE("data is found beside the scenario, and read once for all variants") {
  const ScratchFolder folder;
  folder.write("d.csv", "time,size\n3,64\n1,1500\n2,64\n");
  folder.write("s.yaml", with_service("{dist: empirical, file: d.csv, column: time}"));
  const ScenarioFile file = ScenarioFile::open(folder / "s.yaml");

  Scenario variant;
  std::thread other([&] { variant = file.with({{"servers", "2"}}).scenario(); });
  const Scenario scenario = file.scenario();
  other.join();
  CHECK(*service_of(scenario).values == Numbers{1, 2, 3});
  CHECK(service_of(variant).values == service_of(scenario).values);
  CHECK(mean(file.with({{"classes.1.service.column", "size"}}).scenario().classes[0].service) ==
        1628.0 / 3);

  const std::string json = to_json(scenario);
  CHECK_THAT(json, ContainsSubstring(R"("file": "d.csv", "column": "time")"));
  CHECK(service_of(ScenarioFile::parse(json, folder / "s.json").scenario()) ==
        service_of(scenario));
}

TEST_CASE("a file that cannot serve gets a message, not a wait") {
  const ScratchFolder folder;
  REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
  const auto message = [&](const std::string& file) {
    const std::string text = with_service("{dist: empirical, file: " + file + "}");
    return refusal([&] { return ScenarioFile::parse(text, folder / "s.yaml").scenario(); });
  };
  CHECK_THAT(message("pipe"), ContainsSubstring("pipe: not a regular file"));
  CHECK_THAT(message("absent.csv"), ContainsSubstring("s.yaml:1:56: "));
  CHECK_THAT(message("absent.csv"), ContainsSubstring("absent.csv: cannot be read: No such file"));
  CHECK_THAT(refusal([&] { read_scenario(folder / "."); }), ContainsSubstring("Is a directory"));
}

}  // namespace switchq
