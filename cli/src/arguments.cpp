#include "arguments.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include "help.hpp"
#include "internal/options.hpp"

namespace switchq::cli {
namespace {

Format parse_format(const std::string& name) {
  if (name == "text") return Format::text;
  if (name == "json") return Format::json;
  if (name == "csv") return Format::csv;
  throw InputError(fmt::format("--format: unknown format \"{}\"; use text, json or csv", name));
}

Override parse_override(const std::string& setting) {
  const auto equals = setting.find('=');
  if (equals == 0 || equals == std::string::npos) {
    throw InputError(fmt::format(
        "--set: \"{}\" is not PATH=VALUE, as in classes.bulk.arrival_rate=0.4", setting));
  }
  return {setting.substr(0, equals), setting.substr(equals + 1)};
}

/// CLI11 would take the word after "--out=" for its value.
void refuse_empty_values(const std::vector<std::string_view>& words) {
  for (const std::string_view word : words) {
    if (word == "--") return;
    if (word.starts_with("--") && word.find('=') == word.size() - 1) {
      throw InputError(fmt::format("{}: the value is empty", word.substr(0, word.size() - 1)));
    }
  }
}

/// An unset shell variable leaves an option with an empty value, or with the next option for one.
void require_value(const std::string& option, const std::string& value) {
  if (value.empty()) throw InputError(option + ": the value is empty");
  if (option.starts_with("--") && value.starts_with("--")) {
    throw InputError(fmt::format("{}: the value is missing before {}", option, value));
  }
}

std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("+,-./:=@_").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", fmt::format("switchq {}", version()));
    app_.footer(general_help);
    app_.require_subcommand(0, 1);

    CLI::App& validate = add_command("validate", validate_command,
                                     "Simulate, solve, and compare the two", validate_help);
    validate.get_option("FILE")->expected(1, -1)->allow_extra_args()->description("Scenarios");
    add_simulation_options(validate);
    add_method_option(validate);
    add_path(validate, "--reference", "FILE", "Solve this other scenario instead",
             options_.reference);
    add_row_options(validate);
    add_report_option(validate);

    CLI::App& simulate = add_command("simulate", simulate_command,
                                     "Estimates with confidence intervals", simulate_help);
    add_simulation_options(simulate);
    add_trace_options(simulate);
    add_row_options(simulate);
    add_report_option(simulate);

    CLI::App& solve = add_command("solve", solve_command, "Analytic values", solve_help);
    add_run_options(solve);
    add_method_option(solve);
    add_row_options(solve);
    add_report_option(solve);

    CLI::App& study = add_command("study", study_command,
                                  "A sweep, or a search for the value that suffices", study_help);
    add_simulation_options(study);
    add_study_options(study);
    add_report_option(study);

    CLI::App& fit = add_command("fit", fit_command, "A model of the arrivals in a log", fit_help);
    add_seed_and_threads(fit);
    add_report_option(fit);

    add_run_options(add_command("check", check_command,
                                "The scenario as understood, and the methods that apply",
                                check_help));
  }

  Request parse(int argc, const char* const* argv) {
    refuse_empty_values({argv + 1, argv + argc});
    try {
      app_.parse(argc, argv);
    } catch (const CLI::CallForVersion& answer) {
      return {.answer = answer.what() + std::string("\n")};
    } catch (const CLI::Success&) {
      return {.answer = app_.help()};
    } catch (const CLI::ParseError& error) {
      throw InputError(app_.get_subcommands().empty()
                           ? usage_error(fmt::format("\"{}\" is not a command", argv[1]))
                           : fmt::format("{}; see switchq {} --help", error.what(),
                                         app_.get_subcommands().front()->get_name()));
    }
    if (command_ == nullptr) throw InputError(usage_error("a command is needed"));

    options_.overrides.insert(options_.overrides.end(), run_.begin(), run_.end());
    if (options_.format == Format::text && (all_ || !options_.command.metrics.empty())) {
      options_.format = Format::full_text;
    }
    options_.command_line = "switchq";
    for (int i = 1; i < argc; ++i) options_.command_line += " " + shell_word(argv[i]);
    const bool simulates =
        app_.get_subcommands().front()->get_option_no_throw("--engine") != nullptr;
    return {command_, simulates, options_};
  }

 private:
  using Action = std::function<void(const std::string&)>;

  std::string usage_error(std::string_view problem) {
    std::vector<std::string> names;
    for (const CLI::App* each : app_.get_subcommands({})) names.push_back(each->get_name());
    return fmt::format("{}; usage: switchq {} FILE [OPTIONS], or switchq --help", problem,
                       fmt::join(names, "|"));
  }

  /// An option with one value. It may be repeated, and `action` then sees each value in turn.
  static CLI::Option* add(CLI::App& command, const std::string& name, const std::string& value,
                          const std::string& help, const Action& action) {
    const auto for_each = [name, action](const CLI::results_t& values) {
      for (const std::string& each : values) {
        require_value(name, each);
        action(each);
      }
      return true;
    };
    return command.add_option(name, for_each, help)->type_name(value)->take_all();
  }

  static CLI::Option* add_path(CLI::App& command, const std::string& name, const std::string& value,
                               const std::string& help, std::filesystem::path& path) {
    return add(command, name, value, help, [&path](const std::string& text) { path = text; });
  }

  void add_library_option(CLI::App& command, const std::string& name, const std::string& value,
                          const std::string& help) {
    add(command, "--" + name, value, help,
        [this, name](const std::string& text) { set_option(options_.command, name, text); });
  }

  CLI::App& add_command(const std::string& name, Status (*run)(const Job&), const std::string& help,
                        const std::string& examples) {
    CLI::App& command = *app_.add_subcommand(name, help);
    command.footer(examples);
    command.callback([this, run] { command_ = run; });
    add(command, "FILE", "", "The scenario, in YAML or JSON", [this](const std::string& file) {
      options_.files.emplace_back(file);
    })->required();
    add(command, "--format", "text|json|csv", "Of standard output; text by default",
        [this](const std::string& text) { options_.format = parse_format(text); });
    add(command, "--set", "PATH=VALUE", "Replace a value of the scenario; may be repeated",
        [this](const std::string& text) { options_.overrides.push_back(parse_override(text)); });
    return command;
  }

  void add_seed_and_threads(CLI::App& command) {
    add(command, "--seed", "N", "Replace run.seed", [this](const std::string& text) {
      run_.push_back({"run.seed", text});
    });
    add_library_option(command, "threads", "N",
                       "All cores by default; the results do not depend on it");
  }

  void add_run_options(CLI::App& command) {
    add_seed_and_threads(command);
    add(command, "--arrivals", "N", "Simulate this many arrivals, such as 1e8",
        [this](const std::string& text) {
          run_.push_back({"run.arrivals", text});
        });
  }

  void add_simulation_options(CLI::App& command) {
    add_run_options(command);
    add_library_option(command, "engine", "auto|scalar",
                       "With scalar, the vector engine is never used");
  }

  void add_method_option(CLI::App& command) {
    add_library_option(command, "method", "NAME", method_help);
  }

  void add_row_options(CLI::App& command) {
    add_library_option(command, "metrics", "A,B,...", "Only these metrics, with all their rows");
    command.add_flag_callback(
        "--all", [this] { all_ = true; }, "Show every row, not just a screenful");
  }

  void add_study_options(CLI::App& command) {
    add_library_option(command, "out", "DIR", "Keep finished points there, and resume from them");
    command.add_flag_callback(
        "--always-simulate", [this] { options_.command.always_simulate = true; },
        "Search by simulation even where an exact method applies");
    command.add_flag_callback(
        "--all", [this] { all_ = true; }, "Show every value that a search tried, and every note");
  }

  void add_report_option(CLI::App& command) {
    add_path(command, "--report", "FILE.html", "Also write a report with plots", options_.report);
  }

  void add_trace_options(CLI::App& command) {
    CLI::Option* trace =
        add_path(command, "--trace", "FILE.csv", "Also write the first events", options_.trace);
    add(command, "--trace-events", "N", "How many; 1000 by default",
        [this](const std::string& text) {
          options_.trace_events = scenarios::parse_count("--trace-events", text, 1, 100'000);
        })
        ->needs(trace);
  }

  CLI::App app_{"Simulates and solves priority queues with switchover times and finite volume.",
                "switchq"};
  Status (*command_)(const Job&) = nullptr;
  Options options_;
  std::vector<Override> run_;
  bool all_ = false;
};

}  // namespace

Request parse_arguments(int argc, const char* const* argv) { return Parser().parse(argc, argv); }

}  // namespace switchq::cli
