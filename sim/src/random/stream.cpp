#include "random/stream.hpp"

#include <Random123/philox.h>

namespace switchq::sim {

Stream::Stream(const StreamKey& key) {
  const r123::Philox4x64 philox;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const auto words = philox({{static_cast<std::uint64_t>(key.purpose), key.block, lane, 0}},
                              {{key.seed, key.point}});
    for (std::size_t word = 0; word < 4; ++word) lanes_.words[word][lane] = words[word];
  }
}

}  // namespace switchq::sim
