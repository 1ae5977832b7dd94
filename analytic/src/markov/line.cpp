#include "markov/line.hpp"

#include <algorithm>

namespace switchq::analytic::markov {

void Line::clear() {
  runs_.clear();
  size_ = 0;
}

void Line::append(Run run) {
  size_ += run.count;
  if (runs_.empty() || runs_.back().customer != run.customer) return runs_.push_back(run);
  runs_.back().count += run.count;
}

void Line::insert(std::size_t position, Customer customer) {
  if (position == size_) return push_back(customer);
  auto run = runs_.begin();
  for (; position >= run->count; ++run) position -= run->count;
  const Run ahead = {run->customer, static_cast<std::uint32_t>(position)};
  run->count -= ahead.count;
  runs_.insert(run, {ahead, {customer, 1}});
  ++size_;
  merge_runs();
}

Customer Line::take(std::size_t position) {
  auto run = runs_.begin();
  for (; position >= run->count; ++run) position -= run->count;
  const Customer taken = run->customer;
  --size_;
  if (--run->count == 0) merge_runs();
  return taken;
}

void Line::sort() {
  if (runs_.size() < 2) return;
  std::sort(runs_.begin(), runs_.end());
  merge_runs();
}

void Line::merge_runs() {
  std::size_t kept = 0;
  for (const Run run : runs_) {
    if (run.count == 0) continue;
    if (kept > 0 && runs_[kept - 1].customer == run.customer) {
      runs_[kept - 1].count += run.count;
    } else {
      runs_[kept++] = run;
    }
  }
  runs_.resize(kept);
}

}  // namespace switchq::analytic::markov
