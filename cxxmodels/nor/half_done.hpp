// Which bytes a reset or a power cut has left half programmed or half erased.
#pragma once

#include <cstdint>

#include "core/sparse_array.hpp"

namespace veriflash::nor {

/// One bit for each byte.
class HalfDone {
 public:
  explicit HalfDone(std::uint64_t bytes) : bits_(bytes / 8, kChunkBytes, 0) {}

  SparseArray& store() { return bits_; }

  /// Whether any of `size` bytes is marked. They must lie within one aligned group of 8.
  bool any(std::uint64_t address, unsigned size) const {
    const std::uint8_t* chunk = bits_.chunk(address / kBytesPerChunk);
    return chunk != nullptr &&
           (chunk[address / 8 % kChunkBytes] >> address % 8 & ((1U << size) - 1)) != 0;
  }
  void mark(std::uint64_t address, std::uint64_t size);
  void clear(std::uint64_t address, std::uint64_t size);

 private:
  static constexpr std::uint32_t kChunkBytes = 512;
  static constexpr std::uint64_t kBytesPerChunk = std::uint64_t{kChunkBytes} * 8;

  void set(std::uint64_t address, bool marked);

  SparseArray bits_;
};

}  // namespace veriflash::nor
