// Logs and pairs, from files, lists and arrays.
#include <cmath>

#include "csv/log.hpp"
#include "internal/data.hpp"
#include "support.hpp"

namespace switchq {

namespace {

using Notes = std::vector<std::string>;

scenarios::ReadLog log_from(const std::string& table, Replay replay = {.time_column = "time"}) {
  replay.file = "d.csv";
  return scenarios::read_log({table, "d.csv"}, replay);
}

/// Since the log's origin.
Numbers times_in(const std::string& cells) { return log_from("time\n" + cells).arrivals.times; }

const Replay& replay_of(const Scenario& scenario, std::size_t index = 0) {
  return std::get<Replay>(scenario.classes.at(index).arrivals);
}

std::string fingerprint_text(Scenario scenario) {
  scenarios::name_tables_by_content(scenario);
  return to_json(scenario);
}

const std::string requests =
    "time,kind,work,bytes\n"
    "2024-03-01 09:00:00.25,chat,3,10\n"
    "2024-03-01 09:00:01,batch,7,20\n"
    "2024-03-01 09:00:01,chat,1,30\n"
    "2024-03-01 09:00:02,failed,-,\n";

const std::string two_replays = R"(classes:
  - arrivals: {process: trace, file: d.csv, time: time, service: work, volume: 4, where: {kind: chat}}
  - arrivals: {process: trace, file: d.csv, time: time, where: {kind: batch}, speed_up: 2}
    service: Exp(1)
)";

}  // namespace

TEST_CASE("one instant reads the same in every spelling") {
  // `date -u -d '2023-11-16 18:17:03' +%s` gives 1700158623.
  for (const std::string cell : {
           "1700158623.5",
           "1.7001586235e9",
           "2023-11-16 18:17:03.5",
           "2023-11-16T18:17:03.500000000Z",
           "2023-11-16t18:17:03,5z",
           "2023-11-16T19:17:03.5+01:00",
           "2023-11-17 03:17:03.5+09",
           "2023-11-16 14:47:03.5 -0330",
           "2023-11-16 18:17:03.5 UTC",
           "20231116T181703.5Z",
           "2023/11/16 18:17:03.5",
           "16.11.2023 18:17:03.5",
           "11/16/2023 6:17:03.5 PM",
           "11/16/2023, 6:17:03.5\u202fpm",
           "16-Nov-2023 18:17:03.5",
           "16/Nov/2023:18:17:03.5 +0000",
           "Thu, 16 Nov 2023 18:17:03.5 GMT",
           "November 16, 2023 6:17:03.5 PM",
       }) {
    INFO(cell);
    const LoggedArrivals log = log_from("time\n\"" + cell + "\"\n").arrivals;
    CHECK(log.origin == 1'700'158'623);
    CHECK(log.times == Numbers{0.5});
  }
}

TEST_CASE("Unix times keep their microseconds, and dates their calendar") {
  CHECK(times_in("1700158623.000001\n1700158623.000002\n") == Numbers{1e-6, 2e-6});
  CHECK(times_in("1700158623000000001\n1700158623000000004\n") == Numbers{0, 3});
  CHECK(times_in("2023-11-16 18:17:03.000001\n2023-11-16 18:17:04\n") == Numbers{1e-6, 1});
  CHECK_THAT(log_from("time\n45352.375\n45353.5\n").notes.at(0), ContainsSubstring("in days"));
  CHECK(times_in("-1.5\n2\n") == Numbers{0.5, 4});
  CHECK(times_in("2024-02-28\n2024-03-01\n") == Numbers{0, 2 * 86400});
  CHECK(times_in("2023-10-29T02:59:00+02:00\n2023-10-29T02:00:00+01:00\n") == Numbers{0, 60});
  CHECK(times_in("12:00:01 AM\n12:00:01 PM\n") == Numbers{0, 43200});
  CHECK(log_from("n;time\n1;1700158623,25\n2;1700158624\n").arrivals.times == Numbers{0.25, 1});
  CHECK(log_from("18:17:03,GET\n18:17:05,PUT\n", {.time_column = "1"}).arrivals.times ==
        Numbers{0, 2});
}

TEST_CASE("a later row settles the order of day and month") {
  CHECK(times_in("01/02/2024\n13/02/2024\n") == Numbers{0, 12 * 86400});
  CHECK(times_in("01/02/2024\n01/13/2024\n") == Numbers{0, 11 * 86400});
  CHECK(times_in("03/03/2024 10:00\n03/03/2024 10:01\n") == Numbers{0, 60});
}

TEST_CASE("clock times pass midnight, with a note") {
  const auto log = log_from("time\n23:59:58\n00:00:01\n23:59:59\n00:00:03\n");
  CHECK(log.arrivals.times == Numbers{0, 1, 3, 5});
  CHECK(log.notes == Notes{"d.csv: its clock times were taken to pass midnight once",
                           "d.csv: the rows were sorted by time, as 1 of 4 was out of order"});
  CHECK(times_in("00:00:01\n23:59:59\n23:59:58\n") == Numbers{0, 1, 3});
  CHECK(times_in("01:00:00\n23:00:00\n") == Numbers{0, 22 * 3600});
  CHECK(times_in("23:00:00\n25:00:00\n1 days 02:00:00\n") == Numbers{0, 7200, 10800});
  CHECK(log_from("time\n9:30\n9:31\n").notes ==
        Notes{"d.csv: its times were read as hours and minutes"});
}

TEST_CASE("time_unit converts dates and durations, and leaves numbers") {
  const std::string table = "time,work\n2024-03-01 09:00:30,00:03:00\n2024-03-01 09:02,00:00:06\n";
  const auto in = [&](const std::string& unit) {
    return log_from(table, {.time_column = "1", .service_column = "2", .time_unit = unit}).arrivals;
  };
  CHECK(in("min").times == Numbers{0.5, 2});
  CHECK(in("min").services == Numbers{3, 0.1});
  CHECK(in("ms").times == Numbers{0, 90'000});
  CHECK(in("ns").origin == in("s").origin * 1'000'000'000);
  CHECK(log_from("time\n1\n3\n", {.time_column = "1", .time_unit = "ms"}).arrivals.times ==
        Numbers{0, 2});
}

TEST_CASE("gaps add up over all rows, selected or not") {
  const Replay replay{.gap_column = "gap", .where = {{"status", "200"}}};
  CHECK(log_from("gap,status\n,200\n1.5,404\n2,200.0\n0,200\n", replay).arrivals.times ==
        Numbers{0, 3.5, 3.5});
}

TEST_CASE("sorting keeps each row whole, and equal times in order") {
  const auto log = log_from("time,work\n5,1\n2,2\n5,3\n2,4\n",
                            {.time_column = "time", .service_column = "work"});
  CHECK(log.arrivals.times == Numbers{0, 0, 3, 3});
  CHECK(log.arrivals.services == Numbers{2, 4, 1, 3});
  CHECK(log.arrivals.rows == std::vector<std::uint32_t>{1, 3, 0, 2});
}

TEST_CASE("where compares the text of a cell, and tells of near misses") {
  const auto log = log_from("time,kind\n1,\"a \"\"b\"\"\"\n2,c\n3,\"A \"\"B\"\"\"\n",
                            {.time_column = "time", .where = {{"kind", "a \"b\""}}});
  CHECK(log.arrivals.times == Numbers{0});
  CHECK(log_from("time,kind\n1,get\n2,GET\n", {.time_column = "1", .where = {{"kind", "get"}}})
            .notes == Notes{R"(d.csv: "where" left out rows that spell "get" in another case: 1)"});
}

TEST_CASE("what is wrong or in doubt in a log is named") {
  for (const Refused& bad : std::vector<Refused>{
           {"01/02/2024 10:00\n02/02/2024 10:00\n",
            "d.csv:2: in \"01/02/2024 10:00\", the day and"},
           {"13/02/2024\n02/13/2024\n", "d.csv:3: \"02/13/2024\" is no day of the calendar, with"},
           {"2023-02-29\n", "is no day of the calendar"},
           {"11/16/23 10:00\n", "four-digit year"},
           {"2023-11-16 25:00:00\n", "is not a time"},
           {"2023-11-16 18:17:03 CET\n", "is not a time"},
           {"17:03.9\n", "is not a time"},
           {"20231116181703\n20231116181801\n", "may be dates"},
           {"1\n18:17:03\n",
            "d.csv:3: \"18:17:03\" is a clock time, but the first time is a number"},
           {"18:17:03\n1\n", "is a number, but the first time is a clock time"},
           {"2023-11-16 18:17Z\n2023-11-16 18:18\n", "is a date without an offset"},
           {"23:00:00\n09:00:00\n03:00:00\n", "d.csv:4: \"03:00:00\" is out of order"},
           {"1e25\n", "beyond the limit"},
           {"", "has no rows"},
       }) {
    INFO(bad.text);
    CHECK_THAT(refusal([&] { times_in(bad.text); }), ContainsSubstring(bad.message));
  }
  CHECK_THROWS_WITH(log_from("time,n\n1,1\n,2\n"), ContainsSubstring("d.csv:3: the time is empty"));
  CHECK_THROWS_WITH(log_from(requests, {.time_column = "time", .volume_column = "bytes"}),
                    ContainsSubstring(R"(d.csv:5: column "bytes" is empty)"));
  CHECK_THROWS_WITH(
      log_from(requests, {.time_column = "time", .where = {{"kind", "chats"}}}),
      ContainsSubstring(R"(no row has "chats" in column "kind"; did you mean "chat")"));
}

TEST_CASE("one log feeds several classes on one clock, and is read once for a sweep") {
  const ScratchFolder folder;
  folder.write("d.csv", requests);
  const ScenarioFile file = ScenarioFile::parse(two_replays, folder / "s.yaml");
  const Scenario scenario = file.scenario();
  const LoggedArrivals& chat = *replay_of(scenario).log;
  const LoggedArrivals& batch = *replay_of(scenario, 1).log;
  CHECK(chat.times == Numbers{0.25, 1});
  CHECK(chat.services == Numbers{3, 1});
  CHECK(chat.volumes == Numbers{10, 30});
  CHECK((batch.origin == chat.origin && batch.times == Numbers{1} && batch.rows[0] < chat.rows[1]));
  CHECK(*std::get<Empirical>(scenario.classes[0].service).values == Numbers{1, 3});
  CHECK(scenarios::notes_on(scenario).empty());
  CHECK(scenarios::data_files(scenario) == Notes{"d.csv"});

  const std::string json = to_json(scenario);
  CHECK(to_json(ScenarioFile::parse(json, folder / "s.json").scenario()) == json);

  std::filesystem::remove(folder / "d.csv");
  const Scenario faster = file.with({{"classes.*.arrivals.speed_up", "3"}}).scenario();
  CHECK(replay_of(faster).speed_up == 3);
  CHECK(replay_of(faster).log == replay_of(scenario).log);
  CHECK(std::get<Empirical>(faster.classes[0].service).values ==
        std::get<Empirical>(scenario.classes[0].service).values);
}

TEST_CASE("keys that a log overrules or contradicts are not passed over") {
  const ScratchFolder folder;
  folder.write("d.csv", requests);
  const ScenarioFile file = ScenarioFile::parse(two_replays, folder / "s.yaml");
  const auto notes_with = [&](const std::string& path, const std::string& value) {
    return scenarios::notes_on(file.with({{path, value}}).scenario());
  };
  CHECK_THAT(notes_with("classes.1.service", "2").at(0), ContainsSubstring("is not used"));
  CHECK_THAT(notes_with("classes.2.arrivals", "{process: trace, gap: [1, 2]}").at(0),
             ContainsSubstring("do they share a clock?"));
  CHECK_THROWS_WITH(notes_with("units.time", "ms"), ContainsSubstring("same unit as time_unit"));
  CHECK_THROWS_WITH(notes_with("classes.1.batch", "2"), ContainsSubstring("with a trace"));
  CHECK_THROWS_WITH(notes_with("run.estimator", "rare_event"), ContainsSubstring("with a trace"));
  CHECK_THROWS_WITH(notes_with("classes.1.pairs", "{service: 1, volume: 1}"),
                    ContainsSubstring("cannot stand beside a trace"));
}

TEST_CASE("a fingerprint follows the numbers of a log, not its file") {
  const auto text_for = [](const std::string& table) {
    const ScratchFolder folder;
    folder.write("d.csv", table);
    return fingerprint_text(ScenarioFile::parse(two_replays, folder / "s.yaml").scenario());
  };
  const std::string original = text_for(requests);
  CHECK(text_for("A title\n" + requests) == original);
  for (const auto& [from, to] : {std::pair{"00.25", "00.26"}, {",3,", ",4,"}, {",30", ",31"}}) {
    std::string changed = requests;
    changed.replace(changed.find(from), std::string_view(from).size(), to);
    CHECK(text_for(changed) != original);
  }
}

TEST_CASE("a log needs no file") {
  const Scenario listed = parsed(
      "classes: [{arrivals: {process: trace, time: [1700000002.5, 1700000001], service: [1, 2]}}]");
  const LoggedArrivals& log = *replay_of(listed).log;
  CHECK((log.origin == 1'700'000'001 && log.times == Numbers{0, 1.5}));
  CHECK(log.services == Numbers{2, 1});
  CHECK(scenarios::notes_on(resolve(listed)).size() == 1);
  CHECK(fingerprint_text(parsed(to_json(listed))) == fingerprint_text(listed));

  Scenario built;
  const auto with_log = [&](const LoggedArrivals& arrivals) {
    built.classes = {{.arrivals = Replay{std::make_shared<const LoggedArrivals>(arrivals)}}};
    return resolve(built);
  };
  const Scenario whole = with_log({-7, {2, 3}, {4, 6}, {}, {9, 4}});
  CHECK(mean(whole.classes[0].service) == 5);
  CHECK(fingerprint_text(parsed(to_json(whole))) == fingerprint_text(whole));
  CHECK_THROWS_WITH(with_log({}), ContainsSubstring("has no arrival times"));
  CHECK_THROWS_WITH(with_log({0, {1, NAN}}), ContainsSubstring("time.2 must be a finite number"));
  CHECK_THROWS_WITH(with_log({0, {1, 2}, {1}}), ContainsSubstring("service must have 2 entries"));
}

TEST_CASE("arrays stand for lists, and long ones are written back by name") {
  const DataArrays arrays = {{"many", std::make_shared<const Numbers>(200'000, 0.5)},
                             {"few", std::make_shared<const Numbers>(Numbers{3, 1})}};
  const auto read = [&](const std::string& text) {
    return ScenarioFile::parse(text, "t.yaml", arrays).with({{"servers", "2"}}).scenario();
  };
  const Scenario scenario = read(R"(classes:
  - {arrivals: {process: trace, gap: many, volume: many}, service: {dist: empirical, values: few}}
  - {arrival_rate: 1, pairs: {service: many, volume: many}})");
  CHECK(replay_of(scenario).log->times.back() == 100'000);
  CHECK(mean(scenario.classes[0].service) == 2);
  const std::string json = to_json(scenario);
  CHECK(json.size() < 5000);
  CHECK(fingerprint_text(read(json)) == fingerprint_text(scenario));
  CHECK_THROWS_WITH(read(with_service("{dist: empirical, values: other}")),
                    ContainsSubstring("must be a list of numbers"));
}

TEST_CASE("pairs keep their rows, and give the class its two marginal laws") {
  const ScratchFolder folder;
  folder.write("d.csv", "seconds,bytes\n3,10\n,\n1,30\n");
  const auto read = [&](const std::string& pairs) {
    const std::string text = "classes: [{arrival_rate: 1, pairs: " + pairs + "}]";
    return ScenarioFile::parse(text, folder / "s.yaml").scenario();
  };
  const std::string from_file = "{file: d.csv, service: seconds, volume: bytes}";
  const Scenario scenario = read(from_file);
  CHECK(*scenario.classes[0].pairs.value().services == Numbers{3, 1});
  CHECK(*scenario.classes[0].pairs.value().volumes == Numbers{10, 30});
  CHECK(mean(scenario.classes[0].volume) == 20);
  CHECK(fingerprint_text(read("{service: [3, 1], volume: [10, 30]}")) ==
        fingerprint_text(scenario));
  CHECK(fingerprint_text(read("{service: [1, 3], volume: [10, 30]}")) !=
        fingerprint_text(scenario));

  Scenario edited = scenario;
  edited.classes[0].pairs.value().services = std::make_shared<const Numbers>(Numbers{5, 7});
  CHECK(mean(resolve(edited).classes[0].service) == 6);

  CHECK_THROWS_WITH(read("{service: [1, 2], volume: [1]}"), ContainsSubstring("must have 2"));
  CHECK_THROWS_WITH(read(from_file + ", volume: 1"), ContainsSubstring("not both"));
  folder.write("d.csv", "seconds,bytes\n3,10\n1,\n");
  CHECK_THROWS_WITH(read(from_file), ContainsSubstring(R"(d.csv:3: column "bytes" is empty)"));
}

}  // namespace switchq
