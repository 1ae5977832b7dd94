// The stated limits on input. docs/scenario.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace switchq::limits {

/// Bounds on a time, rate or volume other than 0. Products and low powers of these stay finite.
inline constexpr double smallest_magnitude = 1e-30;
inline constexpr double largest_magnitude = 1e30;
/// How far a sum of probabilities may be from 1, and relatively, a row of a generator from 0.
inline constexpr double probability_rounding = 1e-5;

inline constexpr std::size_t classes = 64;
inline constexpr std::size_t name_bytes = 1000;
/// With quotes and escapes. YAML reads no longer key, so a result could not be run again.
inline constexpr std::size_t key_bytes = 1024;
inline constexpr std::int64_t servers = 1'000'000;
/// Also keeps counts exact as doubles.
inline constexpr std::int64_t capacity = 1'000'000'000'000'000;
inline constexpr std::uint64_t run_length = 1'000'000'000'000'000'000;
inline constexpr std::size_t list_entries = 100'000;
inline constexpr int erlang_phases = 1'000'000;
/// Of a phase-type distribution or an arrival process.
inline constexpr std::size_t phases = 100;
inline constexpr std::size_t mixture_parts = 100;
inline constexpr int batch_size = 1'000'000;
inline constexpr std::size_t search_entries = 100;

inline constexpr std::size_t measure_points = 1000;
inline constexpr int numbers_up_to = 100'000;
inline constexpr std::size_t joint_numbers = 100'000;
inline constexpr std::size_t sweep_points = 100'000;

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;
inline constexpr std::size_t scenario_bytes = mebibyte;
inline constexpr std::size_t nesting = 32;
/// Keys and values, with every alias written out.
inline constexpr std::size_t scenario_values = 250'000;
inline constexpr std::size_t data_bytes = 1024 * mebibyte;
inline constexpr std::size_t data_lines = 10'000'000;
/// The header of a table is among this many rows from the top.
inline constexpr std::size_t header_rows = 100;
inline constexpr std::size_t data_columns = 20'000;

}  // namespace switchq::limits
