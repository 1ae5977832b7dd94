#include "random/stream.hpp"

#include <Random123/philox.h>

namespace switchq::sim {

GeneratorState philox_words(const StreamKey& key, std::uint64_t lane) {
  const auto words = r123::Philox4x64()(
      {{static_cast<std::uint64_t>(key.purpose), key.block, lane, 0}}, {{key.seed, key.point}});
  return {words[0], words[1], words[2], words[3]};
}

}  // namespace switchq::sim
