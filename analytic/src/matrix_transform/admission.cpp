#include "matrix_transform/admission.hpp"

#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic::matrix {
namespace {

class ExactAdmission final : public Admission {
 public:
  explicit ExactAdmission(const Scenario& scenario) : scenario_(scenario) {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
      const Distribution& volume = scenario.classes[k].volume;
      is_held_.push_back(is_volume_in_state(scenario, k));
      volumes_.push_back(is_held_[k] ? atoms_of(volume) : std::vector<Atom>{{mean(volume), 1}});
    }
  }

  [[nodiscard]] const std::vector<Atom>& volumes(std::size_t k) const override {
    return volumes_[k];
  }

  [[nodiscard]] bool holds_volume_of(std::size_t k) const override { return is_held_[k]; }

  [[nodiscard]] double held_volume(const Holding& holding) const override {
    double held = 0;
    for (std::size_t k = 0; k < is_held_.size(); ++k) held += is_held_[k] ? holding.volumes[k] : 0;
    return held;
  }

  [[nodiscard]] AdmissionChance chance(const Holding& holding, std::size_t k,
                                       double volume) const override {
    if (!is_held_[k]) return {.admitted = 1};
    const CustomerClass& customers = scenario_.classes[k];
    const double total = held_volume(holding) + volume;
    const bool fits = total <= with_slack(scenario_.volume_limit) &&
                      total <= with_slack(customers.volume_threshold) &&
                      holding.volumes[k] + volume <= with_slack(customers.volume_limit);
    if (fits) return {.admitted = 1};
    return {.refused = 1, .refused_volume = volume};
  }

  [[nodiscard]] bool is_exact() const override { return true; }

 private:
  const Scenario& scenario_;
  std::vector<bool> is_held_;
  std::vector<std::vector<Atom>> volumes_;
};

}  // namespace

bool is_volume_in_state(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  const bool varies = minimum(customers.volume) < maximum(customers.volume);
  return class_room(scenario, k) > 0 &&
         (counts_volume(scenario, k) || (varies && service_follows_volume(customers)));
}

std::unique_ptr<Admission> exact_admission(const Scenario& scenario) {
  return std::make_unique<ExactAdmission>(scenario);
}

}  // namespace switchq::analytic::matrix
