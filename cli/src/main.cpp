#include <exception>
#include <new>
#include <string>

#include "arguments.hpp"
#include "commands.hpp"
#include "interrupt.hpp"

namespace switchq::cli {
namespace {

Status run(int argc, const char* const* argv) {
  const Console console;
  try {
    const Request request = parse_arguments(argc, argv);
    if (request.command == nullptr) {
      console.print(request.answer);
      return Status::done;
    }
    handle_signals();
    const Status status = request.command({request.options, console});
    if (!interrupted()) return status;
    console.message("switchq: interrupted");
    return Status::no_conclusion;
  } catch (const InputError& error) {
    console.message(error.what());
    return Status::bad_input;
  } catch (const OutputError& error) {
    console.message(std::string("switchq: ") + error.what());
    return Status::bad_input;
  } catch (const std::bad_alloc&) {
    console.message("switchq: out of memory");
  } catch (const std::exception& error) {
    console.message(std::string("switchq: internal error: ") + error.what());
  }
  return Status::no_conclusion;
}

}  // namespace
}  // namespace switchq::cli

int main(int argc, char** argv) { return static_cast<int>(switchq::cli::run(argc, argv)); }
