// Keeps yaml-cpp from splitting what a person meant as one value.
//
// Inside braces it would cut `Er(3, 200)`, `U[0, 1]` and `0,5` at the comma, and it refuses the
// surrogate pairs with which JSON writers spell some characters. The punctuation in these is
// swapped for bytes that UTF-8 never uses, so offsets stay as they are, and swapped back in each
// scalar.
#pragma once

#include <string>

namespace switchq::scenarios {

std::string shield(std::string utf8);
std::string unshield(std::string scalar);

}  // namespace switchq::scenarios
