// The folder in which a study keeps its finished work.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace switchq::studies {

/// Which study a folder belongs to.
struct Owner {
  std::string fingerprint;
  std::uint64_t seed = 0;
};

/// Holds `study.json`, which names the format and the owner, and a file for each key.
class Folder {
 public:
  /// Opens or starts the folder, and locks it unless it is read-only. Throws `InputError` if it
  /// belongs to another study or is in use.
  Folder(std::filesystem::path path, Owner owner);

  /// Nothing if there is no such file, or it is damaged. In a read-only folder that throws
  /// `OutputError`, as the work that would follow could not be kept.
  std::optional<std::string> load(const std::string& key);

  /// Stores one line of JSON, whole or not at all. Throws `OutputError`.
  void store(const std::string& key, const std::string& json);

  /// What the user should know about the folder.
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  class Descriptor {
   public:
    Descriptor(const std::filesystem::path& path, int flags);
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();
    [[nodiscard]] int number() const { return number_; }

   private:
    int number_;
  };

  [[noreturn]] void refuse(const std::string& cause) const;
  void require_empty() const;
  /// The release that started the folder, if any has. Refuses a folder that is not the owner's.
  [[nodiscard]] std::optional<std::string> inspect() const;
  void lock();
  std::optional<std::string> read(const std::string& key);
  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string opening(const std::string& key, const std::string& json) const;

  std::filesystem::path path_;
  Owner owner_;
  bool read_only_ = false;
  std::optional<Descriptor> lock_;
  std::vector<std::string> notes_;
};

}  // namespace switchq::studies
