// The yardstick for the simulator's speed: waiting times of W1 by Lindley's recursion, which has no
// events, no classes and no statistic but the mean.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <iostream>
#include <string>

#include <boost/random/exponential_distribution.hpp>

namespace {

/// xoshiro256++ (Blackman and Vigna).
class Generator {
 public:
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  result_type operator()() {
    const result_type result = std::rotl(a_ + d_, 23) + a_;
    const result_type shifted = b_ << 17;
    c_ ^= a_;
    d_ ^= b_;
    b_ ^= c_;
    a_ ^= d_;
    c_ ^= shifted;
    d_ = std::rotl(d_, 45);
    return result;
  }

 private:
  // Hexadecimal digits of pi: any state with its bits well mixed will do.
  result_type a_ = 0x243f6a8885a308d3;
  result_type b_ = 0x13198a2e03707344;
  result_type c_ = 0xa4093822299f31d0;
  result_type d_ = 0x082efa98ec4e6c89;
};

}  // namespace

int main(int argc, char** argv) {
  const std::int64_t customers = argc > 1 ? std::stoll(argv[1]) : 100'000'000;
  Generator generator;
  const boost::random::exponential_distribution<> gap(0.9);
  const boost::random::exponential_distribution<> service(1);
  double sojourn = 0;
  double total = 0;
  for (std::int64_t i = 0; i < customers; ++i) {
    sojourn = std::max(0.0, sojourn - gap(generator));
    sojourn += service(generator);
    total += sojourn;
  }
  std::cout << total / static_cast<double>(customers) << '\n';
}
