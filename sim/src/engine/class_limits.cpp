#include "engine/class_limits.hpp"

#include <algorithm>

namespace switchq::sim {

// The largest limit gets 2^96 units, and no customer more than twice that. So 2^30 customers cannot
// overflow the count, and a limit that is 10^15 times smaller still has units finer than its slack.
ClassLimits::ClassLimits(const Model& model) : model_(&model) {
  if (!model.has_class_limits) return;
  held_.resize(model.class_count);
  double largest = 0;
  for (const ClassModel& of : model.classes) {
    for (const double limit : {of.volume_limit, of.volume_threshold}) {
      if (limit < never) largest = std::max(largest, limit);
    }
  }
  units_per_volume_ = largest > 0 ? 0x1p96 / largest : std::numeric_limits<double>::max();
}

ClassLimits::Units ClassLimits::units(double volume) const {
  return static_cast<Units>(std::min(volume * units_per_volume_, 0x1p97));
}

bool ClassLimits::fits(Units held, double volume, double limit) const {
  return limit == never || held + units(volume) <= units(limit * (1 + volume_slack));
}

bool ClassLimits::allow(std::size_t k, double volume) const {
  const ClassModel& of = model_->classes[k];
  return fits(held_[k], volume, of.volume_limit) && fits(total_, volume, of.volume_threshold);
}

double ClassLimits::room_for(std::size_t k) const {
  const auto left = [this](Units held, double limit) {
    return limit * (1 + volume_slack) - static_cast<double>(held) / units_per_volume_;
  };
  const ClassModel& of = model_->classes[k];
  return std::min(left(held_[k], of.volume_limit), left(total_, of.volume_threshold));
}

void ClassLimits::hold(std::size_t k, double volume) {
  const Units amount = units(volume);
  held_[k] += amount;
  total_ += amount;
}

void ClassLimits::release(std::size_t k, double volume) {
  const Units amount = units(volume);
  held_[k] -= amount;
  total_ -= amount;
}

bool ClassLimits::are_exceeded() const {
  for (std::size_t k = 0; k < held_.size(); ++k) {
    if (held_[k] < 0 || !fits(held_[k], 0, model_->classes[k].volume_limit)) return true;
  }
  return false;
}

}  // namespace switchq::sim
