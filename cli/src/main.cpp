#include <exception>
#include <memory>
#include <new>
#include <string>

#include "arguments.hpp"
#include "commands.hpp"
#include "interrupt.hpp"
#include "ranks.hpp"

namespace switchq::cli {
namespace {

struct Outcome {
  Status status = Status::done;
  /// Empty unless the command failed or was interrupted.
  std::string message;
};

bool is_silent(const std::unique_ptr<Ranks>& ranks) { return ranks && ranks->rank() != 0; }

Outcome run(int argc, const char* const* argv, std::unique_ptr<Ranks>& ranks) {
  try {
    ranks = Ranks::join();
    const Console console(is_silent(ranks));
    const Request request = parse_arguments(argc, argv);
    if (request.command == nullptr) {
      console.print(request.answer);
      return {};
    }
    if (ranks) require_same(*ranks, request.options.command_line, "command lines");
    handle_signals();
    const Status status = request.command({request.options, console, ranks.get()});
    if (!interrupted()) return {status};
    return {Status::no_conclusion, "switchq: interrupted"};
  } catch (const InputError& error) {
    return {Status::bad_input, error.what()};
  } catch (const OutputError& error) {
    return {Status::bad_input, std::string("switchq: ") + error.what()};
  } catch (const std::bad_alloc&) {
    return {Status::no_conclusion, "switchq: out of memory"};
  } catch (const std::exception& error) {
    return {Status::no_conclusion, std::string("switchq: internal error: ") + error.what()};
  }
}

}  // namespace
}  // namespace switchq::cli

int main(int argc, char** argv) {
  using namespace switchq::cli;
  std::unique_ptr<Ranks> ranks;
  const Outcome outcome = run(argc, argv, ranks);
  if (!outcome.message.empty()) Console(is_silent(ranks)).message(outcome.message);
  if (ranks) ranks->leave(outcome.message);
  // A launcher kills all ranks when one fails, so only the one that speaks gives the status.
  return static_cast<int>(is_silent(ranks) ? Status::done : outcome.status);
}
