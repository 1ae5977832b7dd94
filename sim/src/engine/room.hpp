// The places and the volume that customers take, and the limits on them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/class_limits.hpp"
#include "engine/model.hpp"

namespace switchq::sim {

/// Some customers, and their volume in the units of `Model::volume_units`.
struct Occupancy {
  std::int64_t count = 0;
  std::int64_t units = 0;
};

class Room {
 public:
  explicit Room(const Model& model)
      : model_(&model), present_(model.class_count), class_limits_(model) {}

  [[nodiscard]] std::int64_t present(std::size_t k) const { return present_[k]; }
  [[nodiscard]] std::int64_t present() const { return taken_.count; }

  [[nodiscard]] bool has_limits() const { return model_->has_limits; }

  // The two steps of admission. `freed` is what would leave first.

  [[nodiscard]] bool class_allows(std::size_t k, double volume) const {
    return present_[k] < model_->classes[k].capacity &&
           (!model_->has_class_limits || class_limits_.allow(k, volume));
  }

  [[nodiscard]] bool fits(double volume, const Occupancy& freed = {}) const {
    return taken_.count - freed.count < model_->capacity &&
           taken_.units - freed.units + model_->volume_units(volume) <=
               model_->volume_limit_in_units;
  }

  /// The largest volume that passes both steps, up to rounding. Negative if none does.
  [[nodiscard]] double room_for(std::size_t k, const Occupancy& freed = {}) const {
    if (present_[k] >= model_->classes[k].capacity) return -never;
    if (taken_.count - freed.count >= model_->capacity) return -never;
    const double own = model_->has_class_limits ? class_limits_.room_for(k) : never;
    if (model_->units_per_volume == 0) return own;
    const std::int64_t free = model_->volume_limit_in_units - taken_.units + freed.units;
    return std::min(own, static_cast<double>(free) / model_->units_per_volume);
  }

  void hold(std::size_t k, double volume) {
    ++present_[k];
    ++taken_.count;
    if (!has_limits()) return;
    taken_.units += model_->volume_units(volume);
    if (model_->has_class_limits) class_limits_.hold(k, volume);
  }

  /// What is wrong with the counts, or null.
  [[nodiscard]] const char* broken_invariant() const {
    std::int64_t total = 0;
    for (std::size_t k = 0; k < present_.size(); ++k) {
      if (present_[k] > model_->classes[k].capacity) return "a class exceeds its capacity";
      total += present_[k];
    }
    if (total != taken_.count) return "the classes do not add up to the number present";
    if (total > model_->capacity) return "the system exceeds its capacity";
    if (taken_.units > model_->volume_limit_in_units) return "the volume exceeds its limit";
    if (class_limits_.are_exceeded()) return "a class exceeds its volume limit";
    if (total == 0 && (taken_.units != 0 || !class_limits_.hold_nothing())) {
      return "the empty system holds volume";
    }
    return nullptr;
  }

 protected:
  /// Returns the number of the class that is left.
  std::int64_t vacate(std::size_t k, double volume) {
    if (has_limits()) {
      taken_.units -= model_->volume_units(volume);
      if (model_->has_class_limits) class_limits_.release(k, volume);
    }
    --taken_.count;
    return --present_[k];
  }

  [[nodiscard]] const Model& model() const { return *model_; }

 private:
  const Model* model_;
  std::vector<std::int64_t> present_;
  Occupancy taken_;
  ClassLimits class_limits_;
};

}  // namespace switchq::sim
