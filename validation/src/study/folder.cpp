#include "study/folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <switchq/output.hpp>
#include <switchq/scenario.hpp>

#include "study/fingerprint.hpp"

namespace switchq::studies {
namespace {

namespace fs = std::filesystem;

constexpr int folder_format = 1;
constexpr const char* manifest_name = "study.json";
constexpr const char* lock_name = ".lock";
constexpr std::string_view closing = "}\n";

std::string contents(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

/// What a run leaves if it is killed before it has stored anything.
bool is_leftover(const std::string& name) {
  return name == lock_name || (name.starts_with(".switchq-") && name.ends_with(".tmp"));
}

}  // namespace

Folder::Descriptor::Descriptor(const fs::path& path, int flags)
    : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
  if (number_ >= 0) return;
  const std::string cause = std::generic_category().message(errno);
  throw OutputError(fmt::format("cannot write {}: {}", path.string(), cause));
}

Folder::Descriptor::~Descriptor() { ::close(number_); }

Folder::Folder(fs::path path, Owner owner) : path_(std::move(path)), owner_(std::move(owner)) {
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_, error)) refuse("is not a folder");
  fs::create_directories(path_, error);
  if (error)
    throw OutputError(fmt::format("cannot create {}: {}", path_.string(), error.message()));

  // Inspect before locking, so that no lock file is left in a stranger's folder, and again after,
  // as another run may have started the folder in between. Files appear whole or not at all, so a
  // run that only reads needs no lock.
  read_only_ = inspect() && ::access(path_.c_str(), W_OK) != 0;
  if (!read_only_) lock();
  const std::optional<std::string> release = inspect();
  if (!release) {
    const nlohmann::ordered_json manifest = {{"format", folder_format},
                                             {"version", version()},
                                             {"seed", owner_.seed},
                                             {"fingerprint", owner_.fingerprint}};
    write(manifest_name, manifest.dump(2) + '\n');
  } else if (*release != version()) {
    notes_.push_back(fmt::format("{} was started by switchq {}, whose points are used as they are.",
                                 path_.string(), *release));
  }
}

void Folder::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}. Nothing there was changed; choose another folder.",
                               path_.string(), cause));
}

void Folder::require_empty() const {
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(path_, error)) {
    const std::string name = entry.path().filename().string();
    if (is_leftover(name)) continue;
    refuse(fmt::format("is neither empty (it holds {}) nor a study's folder (it has no {})", name,
                       manifest_name));
  }
  if (error) refuse("cannot be read: " + error.message());
}

std::optional<std::string> Folder::inspect() const {
  if (std::error_code error; !fs::exists(path_ / manifest_name, error)) {
    require_empty();
    return std::nullopt;
  }
  try {
    const auto manifest = nlohmann::ordered_json::parse(contents(path_ / manifest_name));
    const auto release = manifest.at("version").get<std::string>();
    if (const int found = manifest.at("format").get<int>(); found != folder_format) {
      refuse(fmt::format("is in format {}, from switchq {}, and this release reads format {}",
                         found, release, folder_format));
    }
    if (const auto seed = manifest.at("seed").get<std::uint64_t>(); seed != owner_.seed) {
      refuse(fmt::format("holds a study with seed {}, not {}", seed, owner_.seed));
    }
    if (manifest.at("fingerprint") != owner_.fingerprint) {
      refuse("holds a study of another scenario: the file, an option or measured data differ");
    }
    return release;
  } catch (const nlohmann::ordered_json::exception&) {
    refuse(fmt::format("its {} is unreadable, damaged or not switchq's", manifest_name));
  }
}

// The kernel drops the lock when its process ends, however it ends.
void Folder::lock() {
  lock_.emplace(path_ / lock_name, O_RDWR | O_CREAT);
  if (::flock(lock_->number(), LOCK_EX | LOCK_NB) == 0) return;
  if (errno == EWOULDBLOCK) {
    throw InputError(
        fmt::format("{}: another run is using it. Wait for that one, or end it.", path_.string()));
  }
  notes_.push_back(fmt::format(
      "{} cannot be locked on this file system: use it for one run at a time.", path_.string()));
}

void Folder::write(const std::string& name, const std::string& content) const {
  write_file(path_ / name, content);
  // The new name, too, should outlast a power cut. If it does not, the work is only done again.
  ::fsync(Descriptor(path_, O_RDONLY | O_DIRECTORY).number());
}

// The checksum covers the owner and the key, so that a whole file in the wrong place fails it too.
std::string Folder::opening(const std::string& key, const std::string& json) const {
  return fmt::format(R"({{"format":{},"checksum":"{}","record":)", folder_format,
                     checksum_text(owner_.fingerprint + key + json));
}

std::optional<std::string> Folder::load(const std::string& key) {
  std::optional<std::string> json = read(key);
  if (json || !read_only_) return json;
  throw OutputError(fmt::format(
      "cannot write to {}, and the study there is not finished: {}.json is missing or damaged. "
      "Copy the folder to a writable place to go on.",
      path_.string(), key));
}

std::optional<std::string> Folder::read(const std::string& key) {
  const fs::path file = path_ / (key + ".json");
  if (std::error_code error; !fs::exists(file, error)) return std::nullopt;
  const std::string text = contents(file);
  const std::size_t start = opening(key, "").size();
  if (text.size() > start + closing.size()) {
    std::string json = text.substr(start, text.size() - start - closing.size());
    if (text.starts_with(opening(key, json)) && text.ends_with(closing)) return json;
  }
  notes_.push_back(fmt::format("{} was damaged, and was not used.", file.string()));
  return std::nullopt;
}

void Folder::store(const std::string& key, const std::string& json) {
  try {
    write(key + ".json", opening(key, json) + json + std::string(closing));
  } catch (const OutputError& error) {
    throw OutputError(fmt::format(
        "{}. The points stored so far are whole, and the same command resumes from them.",
        error.what()));
  }
}

}  // namespace switchq::studies
