// The processes that a launcher such as mpirun has started with this one.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <switchq/simulate.hpp>

#include "launcher.hpp"

namespace switchq::cli {

/// A cluster in which a process that stops early takes the others with it, and tells them why.
class Ranks final : public Cluster {
 public:
  /// Starts MPI. Throws `InputError` if there is none, or it is not the launcher's.
  static std::unique_ptr<Ranks> join(const Launch& launch);

  explicit Ranks(std::unique_ptr<Cluster> transport) : transport_(std::move(transport)) {}

  [[nodiscard]] std::size_t rank() const override { return transport_->rank(); }
  [[nodiscard]] std::size_t size() const override { return transport_->size(); }

  /// Throws `InputError` if another process has left.
  std::vector<std::string> exchange(const std::string& bytes) override;

  /// Must be every process's last call, however it ends. `reason` is empty if all went well.
  void leave(const std::string& reason);

 private:
  std::unique_ptr<Cluster> transport_;
  bool disbanded_ = false;
};

/// Throws `InputError`, on every process, unless all give the same `text`.
void require_same(Cluster& cluster, const std::string& text, const std::string& what);

}  // namespace switchq::cli
