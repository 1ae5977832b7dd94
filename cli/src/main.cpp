#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <string>

#include "arguments.hpp"
#include "commands.hpp"
#include "interrupt.hpp"
#include "launcher.hpp"
#include "ranks.hpp"

namespace switchq::cli {
namespace {

constexpr int bad_input_status = 2;
constexpr int no_conclusion_status = static_cast<int>(Status::no_conclusion);

struct Exit {
  int status = 0;
  /// For standard error; usually empty.
  std::string message;
};

bool is_silent(const std::unique_ptr<Ranks>& ranks) { return ranks && ranks->rank() != 0; }

/// For the ranks that have no part in a command. One of them says so for all.
Exit stand_aside(const Launch& launch) {
  if (launch.rank != 1) return {};
  return {0,
          "switchq: only rank 0 runs this command, as it simulates nothing. To have each process "
          "work alone, set SWITCHQ_MPI=off."};
}

Exit carry_out(const Request& request, std::unique_ptr<Ranks>& ranks) {
  if (const std::optional<Launch> launch = launch_of_several()) {
    if (request.shares_work) {
      ranks = Ranks::join(*launch);
      require_same(*ranks, request.options.command_line, "command lines");
    } else if (launch->rank != 0) {
      return stand_aside(*launch);
    }
  }
  const Console console(is_silent(ranks));
  if (request.command == nullptr) {
    console.print(request.answer);
    return {};
  }
  handle_signals();
  const Status status = request.command({request.options, console, ranks.get()});
  if (interrupted()) return {no_conclusion_status, "switchq: interrupted"};
  return {static_cast<int>(status)};
}

Exit run(int argc, const char* const* argv, std::unique_ptr<Ranks>& ranks) {
  try {
    return carry_out(parse_arguments(argc, argv), ranks);
  } catch (const InputError& error) {
    return {bad_input_status, error.what()};
  } catch (const OutputError& error) {
    return {bad_input_status, std::string("switchq: ") + error.what()};
  } catch (const std::bad_alloc&) {
    return {no_conclusion_status, "switchq: out of memory"};
  } catch (const std::exception& error) {
    return {no_conclusion_status, std::string("switchq: internal error: ") + error.what()};
  }
}

}  // namespace
}  // namespace switchq::cli

int main(int argc, char** argv) {
  using namespace switchq::cli;
  std::unique_ptr<Ranks> ranks;
  const Exit end = run(argc, argv, ranks);
  if (!end.message.empty()) Console(is_silent(ranks)).message(end.message);
  if (ranks) ranks->leave(end.message);
  // A launcher kills all ranks when one fails, so only the one that speaks gives the status.
  return is_silent(ranks) ? 0 : end.status;
}
