#include "arguments.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include "help.hpp"

namespace switchq::cli {
namespace {

/// The names of an enumeration's values, from the first to `last`.
template <class Enum>
std::string names_up_to(Enum last) {
  std::vector<std::string_view> names;
  for (int i = 0; i <= static_cast<int>(last); ++i)
    names.push_back(to_string(static_cast<Enum>(i)));
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string method_names() {
  return names_up_to(Method::tikhonenko_priority) + " (an approximation)";
}

Method parse_method(const std::string& name) {
  if (const auto method = method_named(name)) return *method;
  throw InputError(fmt::format("--method: unknown method \"{}\"; use {}", name, method_names()));
}

Metric parse_metric(const std::string& name) {
  if (const auto metric = metric_named(CLI::detail::trim_copy(name))) return *metric;
  throw InputError(fmt::format("--metrics: unknown metric \"{}\"; use {}", name,
                               names_up_to(Metric::transient_mean_number)));
}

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

unsigned parse_count(std::string_view option, std::string_view text, unsigned least,
                     unsigned most) {
  double count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error == std::errc() && end == text.data() + text.size() && count >= least && count <= most &&
      count == static_cast<unsigned>(count)) {
    return static_cast<unsigned>(count);
  }
  throw InputError(
      fmt::format("{}: \"{}\" is not a whole number from {} to {}", option, text, least, most));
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

    CLI::App& validate = add_command("validate", run_validate,
                                     "Simulate, solve, and compare the two", validate_help);
    validate.get_option("FILE")->expected(1, -1)->allow_extra_args()->description("Scenarios");
    add_run_options(validate);
    add_method_option(validate);
    add_path(validate, "--reference", "FILE", "Solve this other scenario instead",
             options_.reference);
    add_row_options(validate);
    add_report_option(validate);

    CLI::App& simulate =
        add_command("simulate", run_simulate, "Estimates with confidence intervals", simulate_help);
    add_run_options(simulate);
    add_trace_options(simulate);
    add_row_options(simulate);
    add_report_option(simulate);

    CLI::App& solve = add_command("solve", run_solve, "Analytic values", solve_help);
    add_run_options(solve);
    add_method_option(solve);
    add_row_options(solve);
    add_report_option(solve);

    CLI::App& study = add_command(
        "study", run_study, "A sweep, or a search for the smallest sufficient value", study_help);
    add_run_options(study);
    add_study_options(study);
    add_report_option(study);

    add_run_options(add_command(
        "check", run_check, "The scenario as understood, and the methods that apply", check_help));
  }

  Request parse(int argc, const char* const* argv) {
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
    if (options_.format == Format::text && (all_ || !options_.metrics.empty())) {
      options_.format = Format::full_text;
    }
    options_.command_line = "switchq";
    for (int i = 1; i < argc; ++i) options_.command_line += " " + shell_word(argv[i]);
    return {command_, options_};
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
    const auto for_each = [action](const CLI::results_t& values) {
      std::ranges::for_each(values, action);
      return true;
    };
    return command.add_option(name, for_each, help)->type_name(value)->take_all();
  }

  static CLI::Option* add_path(CLI::App& command, const std::string& name, const std::string& value,
                               const std::string& help, std::filesystem::path& path) {
    return add(command, name, value, help, [name, &path](const std::string& text) {
      if (text.empty()) throw InputError(name + ": the path is empty");
      path = text;
    });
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

  void add_run_options(CLI::App& command) {
    add(command, "--seed", "N", "Replace run.seed", [this](const std::string& text) {
      run_.push_back({"run.seed", text});
    });
    add(command, "--arrivals", "N", "Simulate this many arrivals, such as 1e8",
        [this](const std::string& text) {
          run_.push_back({"run.arrivals", text});
        });
    add(command, "--threads", "N", "All cores by default; the results do not depend on it",
        [this](const std::string& text) {
          options_.threads = parse_count("--threads", text, 0, 4096);
        });
  }

  void add_method_option(CLI::App& command) {
    add(command, "--method", "NAME", method_names(),
        [this](const std::string& text) { options_.method = parse_method(text); });
  }

  void add_row_options(CLI::App& command) {
    add(command, "--metrics", "A,B,...", "Only these metrics, with all their rows",
        [this](const std::string& text) { options_.metrics.push_back(parse_metric(text)); })
        ->delimiter(',');
    command.add_flag_callback(
        "--all", [this] { all_ = true; }, "Show every row, not just a screenful");
  }

  void add_study_options(CLI::App& command) {
    add_path(command, "--out", "DIR", "Keep finished points there, and resume from them",
             options_.out);
    command.add_flag_callback(
        "--always-simulate", [this] { options_.always_simulate = true; },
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
          options_.trace_events = parse_count("--trace-events", text, 1, 100'000);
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
