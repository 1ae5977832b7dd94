#include <unistd.h>

#include <switchq/study.hpp>

#include "testing.hpp"

using namespace switchq;

namespace {

/// No method solves it, so a search must simulate.
const std::string queue = R"(
classes: [{arrival_rate: 0.5, service: "U[0, 2]", patience: 50}]
run: {arrivals: 2e4}
)";

struct TemporaryFolder {
  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("switchq-study-" + std::to_string(::getpid()));
  ~TemporaryFolder() { std::filesystem::remove_all(path); }
};

}  // namespace

TEST_CASE("an interrupted study keeps its finished points only, and resumes to the same results") {
  const std::string plan = GENERATE("study: {vary: {capacity: [1, 2, 3, 4]}}",
                                    "study: {find: capacity, between: [1, 9], such_that: {metric: "
                                    "loss_probability, at_most: 0.01}}");
  const ScenarioFile file = ScenarioFile::parse(queue + plan);
  const TemporaryFolder folder;
  std::atomic<bool> interrupt = false;
  const auto stop_at_third = [&](const StudyProgress& now) {
    if (now.activity.starts_with("point 3") || now.activity.starts_with("value 3"))
      interrupt = true;
  };

  const Study broken = study(file, {.simulate = {.threads = 1, .interrupt = &interrupt},
                                    .folder = folder.path,
                                    .progress = stop_at_third});
  CHECK(broken.ending == Ending::interrupted);
  CHECK(broken.points.size() == 2);
  CHECK_THAT(broken.summary, ContainsSubstring("Interrupted"));

  const Study resumed = study(file, {.simulate = {.threads = 2}, .folder = folder.path});
  CHECK(resumed.ending == Ending::complete);
  CHECK(resumed.resumed >= 2);
  CHECK(render(resumed, Format::csv) == render(study(file), Format::csv));
}

TEST_CASE("progress rises to the end of a sweep") {
  std::vector<double> shares;
  study(ScenarioFile::parse(queue + "study: {vary: {capacity: [1, 2, 3, 4]}}"),
        {.progress = [&](const StudyProgress& now) {
          shares.push_back(now.share_done.value_or(-1));
        }});
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.front() == 0);
  CHECK_THAT(shares.back(), WithinAbs(0.875, 0.125));
}
