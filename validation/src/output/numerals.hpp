// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <switchq/results.hpp>

namespace switchq::validation {

/// With at most this many significant digits: "0.25", "1200", "9.4e-13".
std::string number(double value, int digits = 6);

/// With the digits that an error of this size leaves meaningful.
std::string rounded(double value, double error);

/// Both ends, rounded to suit the width: "[0.2481, 0.2519]".
std::string interval_in_words(Interval interval);

/// A share, rounded up to two digits: "0.42%".
std::string percent(double share);

/// "1 row", "1,200 rows". The plural adds an s unless it is given.
std::string counted(std::uint64_t count, std::string_view one, std::string_view many = {});

}  // namespace switchq::validation
