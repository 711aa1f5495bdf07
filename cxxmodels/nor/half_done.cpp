#include "nor/half_done.hpp"

#include <algorithm>

namespace veriflash::nor {

void HalfDone::mark(std::uint64_t address, std::uint64_t size) {
  for (std::uint64_t at = address; at < address + size; ++at) set(at, true);
}

void HalfDone::clear(std::uint64_t address, std::uint64_t size) {
  const std::uint64_t end = address + size;
  while (address < end) {
    const std::uint64_t chunk = address / kBytesPerChunk;
    const std::uint64_t stop = std::min(end, (chunk + 1) * kBytesPerChunk);
    if (stop - address == kBytesPerChunk) {
      bits_.erase(chunk * kChunkBytes, kChunkBytes);
    } else if (bits_.chunk(chunk) != nullptr) {
      for (std::uint64_t at = address; at < stop; ++at) set(at, false);
    }
    address = stop;
  }
}

void HalfDone::set(std::uint64_t address, bool marked) {
  const unsigned bit = 1U << address % 8;
  const unsigned others = bits_.get(address / 8) & ~bit;
  bits_.set(address / 8, static_cast<std::uint8_t>(marked ? others | bit : others));
}

}  // namespace veriflash::nor
