// switchq._core: the functions of <switchq/commands.hpp>, for the Python package around it.
#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <switchq/commands.hpp>

namespace switchq::python {
namespace {

namespace py = pybind11;

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Settings = std::vector<std::pair<std::string, std::string>>;

ScenarioFile parse(const std::string& text, const std::map<std::string, Numbers>& numbers) {
  DataArrays arrays;
  for (const auto& [name, array] : numbers) {
    arrays[name] = std::make_shared<std::vector<double>>(array.data(), array.data() + array.size());
  }
  return ScenarioFile::parse(text, "scenario", std::move(arrays));
}

ScenarioFile with(const ScenarioFile& file, const Settings& settings) {
  std::vector<Override> overrides;
  for (const auto& [path, value] : settings) overrides.push_back({path, value});
  return file.with(overrides);
}

/// One call of a command. It runs without the GIL, while another thread may watch and stop it.
class Job {
 public:
  Job(const Settings& options, bool always_simulate) {
    for (const auto& [name, value] : options) set_option(options_, name, value);
    options_.always_simulate = always_simulate;
    options_.interrupt = &interrupted_;
    options_.progress = [this](const StudyProgress& now) {
      const std::lock_guard lock(mutex_);
      progress_ = now;
    };
  }

  void interrupt() { interrupted_ = true; }

  std::pair<std::string, std::optional<double>> progress() {
    const std::lock_guard lock(mutex_);
    return {progress_.activity, progress_.share_done};
  }

  CommandResult validate(const ScenarioFile& file, const ScenarioFile* reference) {
    if (reference != nullptr) options_.reference = reference->scenario();
    return run_validate({{file.scenario()}}, options_);
  }
  CommandResult simulate(const ScenarioFile& file) {
    return run_simulate(file.scenario(), options_);
  }
  CommandResult solve(const ScenarioFile& file) { return run_solve(file.scenario(), options_); }
  CommandResult study(const ScenarioFile& file) { return run_study(file, options_); }
  CommandResult fit(const ScenarioFile& file) { return run_fit(file.scenario(), options_); }

  std::string report(const CommandResult& result) {
    return html_report(result, {options_.threads, options_.method, &interrupted_});
  }

 private:
  CommandOptions options_;
  std::atomic<bool> interrupted_ = false;
  std::mutex mutex_;
  StudyProgress progress_;
};

void define(py::module_& core) {
  const py::call_guard<py::gil_scoped_release> without_gil;
  core.def("version", [] { return std::string(version()); });
  py::register_exception<InputError>(core, "InputError", PyExc_ValueError);
  py::register_exception<OutputError>(core, "OutputError", PyExc_OSError);

  py::class_<ScenarioFile>(core, "ScenarioFile")
      .def_static("open", [](const std::string& path) { return ScenarioFile::open(path); })
      .def_static("parse", parse)
      .def("with_settings", with);

  py::enum_<Format>(core, "Format")
      .value("text", Format::text)
      .value("json", Format::json)
      .value("csv", Format::csv);

  py::class_<CommandResult>(core, "CommandResult")
      .def_readonly("remarks", &CommandResult::remarks)
      .def_readonly("warnings", &CommandResult::warnings)
      .def("render", [](const CommandResult& self, Format format) { return render(self, format); });

  py::class_<Job>(core, "Job")
      .def(py::init<const Settings&, bool>())
      .def("interrupt", &Job::interrupt)
      .def("progress", &Job::progress)
      .def("validate", &Job::validate, without_gil)
      .def("simulate", &Job::simulate, without_gil)
      .def("solve", &Job::solve, without_gil)
      .def("study", &Job::study, without_gil)
      .def("fit", &Job::fit, without_gil)
      .def("report", &Job::report, without_gil);

  core.def("check", run_check, without_gil);
  core.def("write_file",
           [](const std::string& path, const std::string& content) { write_file(path, content); });
}

}  // namespace
}  // namespace switchq::python

PYBIND11_MODULE(_core, core) { switchq::python::define(core); }
