#include "study/record.hpp"

#include <cmath>
#include <limits>

#include "study/fingerprint.hpp"
#include "testing.hpp"

using namespace switchq;
using namespace switchq::studies;

TEST_CASE("a record gives every number back bit for bit") {
  using Limits = std::numeric_limits<double>;
  const double number = GENERATE(0.1 + 0.2, -0.0, 1e23, Limits::denorm_min(), Limits::max(),
                                 -Limits::infinity(), Limits::infinity());
  const Quantity quantity{Metric::joint_pmf, 3, std::vector{1.0, number}};
  const Record record{.estimates = {{.quantity = quantity,
                                     .value = number,
                                     .reliable = false,
                                     .note = "two\nlines",
                                     .shape = {.range = {0, number}}}},
                      .exact = {{.quantity = {Metric::traffic}, .method = Method::markov}},
                      .stability = {Stability::unstable},
                      .arrivals = (std::uint64_t{1} << 63) + 1,
                      .ending = Ending::imprecise};

  const Record read = decode(encode(record)).value_or(Record{});
  const Estimate& estimate = read.estimates.at(0);
  CHECK(estimate.value == number);
  CHECK(std::signbit(estimate.value.value_or(1)) == std::signbit(number));
  CHECK(estimate.shape.range.high == number);
  CHECK(estimate.quantity == quantity);
  CHECK(estimate.note == "two\nlines");
  CHECK_FALSE(estimate.reliable);
  CHECK_FALSE(read.exact.at(0).value);
  CHECK(read.exact.at(0).method == Method::markov);
  CHECK(read.stability == record.stability);
  CHECK(read.arrivals == record.arrivals);
  CHECK(read.ending == Ending::imprecise);
}

TEST_CASE("other text is not taken for a record") {
  const std::string whole = encode({});
  CHECK(decode(whole));
  CHECK_FALSE(decode(whole.substr(0, whole.size() - 1)));
  CHECK_FALSE(decode("{}"));
  CHECK_FALSE(decode(""));
}

TEST_CASE("the checksum has the check value of CRC-64/XZ") {
  CHECK(checksum_text("123456789") == "995dc9bbdf1939fa");
}
