#include "lanes/lane_engine.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace switchq::sim {

const double* LaneEngine::Reserve::make_way(const double* next) {
  return std::copy_backward(next, static_cast<const double*>(middle() + round_size), middle());
}

void LaneEngine::Reserve::top_up(const double*& next, const LaneSampler& draw, LaneStream& stream) {
  if (next <= middle()) return;
  next = make_way(next);
  draw(stream, {middle(), round_size});
}

LaneEngine::LaneEngine(const LaneModel& model, const StreamKey& key, bool timed,
                       InstructionSet instructions)
    : model_(model),
      take_steps_(step_kernel(model.rules, instructions)),
      passes_(log_kernels(instructions)),
      stream_(key, instructions),
      store_(model.rules, timed, state_),
      reserves_(
          std::make_unique_for_overwrite<Reserve[]>(model.times.size() + model.volumes.size())) {
  Reserve* reserve = reserves_.get();
  for (const LaneModel::SharedSampler& each : model.times) {
    supply_.times[supply_.time_sources++] = {each.users, reserve++->middle() + round_size};
  }
  for (std::size_t i = 0; i < model.volumes.size(); ++i) {
    next_volume_[i] = reserve++->middle() + round_size;
  }
  supply_.gaps = gaps_.values;
  supply_.classes = classes_.values;
  supply_.volumes = volumes_.values;
  supply_.next_arrival = 2 * round_size;
  top_up_arrivals();

  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const std::size_t first = supply_.next_arrival++;
    state_.next_arrival[lane] = supply_.gaps[first];
    state_.next_class[lane] =
        model.rules.class_count > 1 ? std::bit_cast<Word>(supply_.classes[first]) : 1;
    state_.next_volume[lane] = model.rules.has_volumes ? supply_.volumes[first] : 0;
    state_.ends_at[lane] = std::numeric_limits<double>::infinity();
  }
  // The step for one class takes no classes from the supply, but the general one does.
  if (model.rules.class_count == 1)
    std::ranges::fill(classes_.values, std::bit_cast<double>(Word{1}));
}

const StepLog& LaneEngine::run(const Round& round) {
  top_up_arrivals();
  for (std::size_t i = 0; i < supply_.time_sources; ++i) {
    reserves_[i].top_up(supply_.times[i].next, model_.times[i].draw, stream_);
  }
  const std::size_t first_arrival = supply_.next_arrival;
  take_steps_(model_.rules, round, state_, supply_, store_.make_room(state_), log_);
  arrivals_ += supply_.next_arrival - first_arrival;
  return log_;
}

void LaneEngine::top_up_arrivals() {
  const std::size_t next = supply_.next_arrival;
  if (next <= round_size) return;
  supply_.next_arrival -= round_size;
  const auto renew = [&](Reserve& reserve, const LaneSampler& draw) {
    const double* unused = reserve.values + next;
    reserve.top_up(unused, draw, stream_);
  };
  renew(gaps_, model_.gaps);
  if (model_.rules.class_count > 1) renew(classes_, model_.classes);
  if (model_.volumes.size() == 1) {
    renew(volumes_, model_.volumes.front().draw);
  } else if (model_.volumes.size() > 1) {
    volumes_.make_way(volumes_.values + next);
    draw_volumes();
  }
}

/// Each by the class of its arrival.
void LaneEngine::draw_volumes() {
  for (std::size_t i = 0; i < model_.volumes.size(); ++i) {
    const LaneModel::SharedSampler& source = model_.volumes[i];
    reserves_[supply_.time_sources + i].top_up(next_volume_[i], source.draw, stream_);
    next_volume_[i] = passes_.deal_where(classes_.middle(), source.users, next_volume_[i],
                                         round_size, volumes_.middle());
  }
}

bool LaneEngine::any_busy() const {
  return std::ranges::any_of(state_.activity, [](Word activity) { return activity != 0; });
}

double LaneEngine::longest_cycle() const {
  return std::ranges::max(state_.now) * model_.arrival_rate;
}

}  // namespace switchq::sim
