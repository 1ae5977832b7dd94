// The one header through which tests see Catch2, version 2 or 3.
#pragma once

#include <filesystem>

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Matchers::ContainsSubstring;
#else
#include <catch2/catch.hpp>
inline auto ContainsSubstring(const std::string& text) { return Catch::Matchers::Contains(text); }
#endif

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

/// A file of the checkout, such as "scenarios/reference/rare-single.yaml".
inline std::filesystem::path source_file(const std::filesystem::path& relative) {
  return std::filesystem::path(SWITCHQ_SOURCE_DIR) / relative;
}
