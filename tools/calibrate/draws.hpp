// Random choices that are the same with every compiler.
//
// The standard fixes the output of the generator but not of its distributions, and leaves the order
// of a call's arguments open. Hence the plain arithmetic here, and one draw to a statement in use.
#pragma once

#include <cmath>
#include <cstdint>
#include <random>

namespace switchq::calibrate {

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : bits_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53;
  }
  bool chance(double probability) { return between(0, 1) < probability; }
  int whole(int low, int high) { return static_cast<int>(between(low, high + 1)); }
  template <class Value>
  Value pick(std::initializer_list<Value> values) {
    return values.begin()[whole(0, static_cast<int>(values.size()) - 1)];
  }

  /// Uniform in its logarithm.
  double order_between(double low, double high) {
    return low * std::pow(high / low, between(0, 1));
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace switchq::calibrate
