#include "plugin.hpp"

#include <chrono>
#include <climits>
#include <cstdint>
#include <stdexcept>
#include <thread>

#include <mpi.h>

namespace {

/// MPI's own waiting spins, and would take a core from the ranks that are being waited for.
void wait_for(MPI_Request& request) {
  constexpr int eager_polls = 200;
  int done = 0;
  for (std::int64_t polls = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0; ++polls) {
    if (polls > eager_polls) std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
}

/// A failed MPI call ends the whole job, as MPI's default is.
class MpiCluster final : public switchq::Cluster {
 public:
  MpiCluster() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;
  ~MpiCluster() override { MPI_Finalize(); }

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return size_; }

  std::vector<std::string> exchange(const std::string& bytes) override {
    std::vector<int> counts;
    std::vector<int> starts;
    std::uint64_t total = 0;
    for (const std::uint64_t length : all_lengths(bytes.size())) {
      counts.push_back(static_cast<int>(length));
      starts.push_back(static_cast<int>(total));
      total += length;
    }
    if (total > INT_MAX)
      throw std::length_error("the ranks have more than 2 GB to exchange at once");

    std::string all(total, '\0');
    MPI_Allgatherv(bytes.data(), counts[rank()], MPI_BYTE, all.data(), counts.data(), starts.data(),
                   MPI_BYTE, MPI_COMM_WORLD);
    std::vector<std::string> parts(size());
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = all.substr(starts[i], counts[i]);
    return parts;
  }

 private:
  [[nodiscard]] std::vector<std::uint64_t> all_lengths(std::uint64_t own) const {
    std::vector<std::uint64_t> lengths(size());
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallgather(&own, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD,
                   &request);
    wait_for(request);
    return lengths;
  }

  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

void switchq_start_mpi(std::unique_ptr<switchq::Cluster>& cluster) {
  cluster = std::make_unique<MpiCluster>();
}
