// The flash cells of the main array and the security sector: their content, wear and damage.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/model.hpp"
#include "nor/part.hpp"

namespace veriflash::nor {

class Cells {
 public:
  Cells(Context& context, const Part& part);

  SparseArray& array() { return array_; }
  const SparseArray& array() const { return array_; }
  SparseArray& security() { return security_; }
  const SparseArray& security() const { return security_; }
  std::vector<Store> stores();

  /// The word that holds byte `address`, as the sense amplifiers see it.
  std::uint16_t word(std::uint32_t address) const {
    const std::uint32_t even = address & ~1U;
    const std::uint8_t* chunk = array_.chunk(even / kChunkBytes);
    const std::uint32_t at = even % kChunkBytes;
    const std::uint16_t stored = chunk == nullptr ? 0xFFFF : chunk[at] | chunk[at + 1] << 8;
    return context_.faults.any_flips() ? stored ^ flipped_bits(even) : stored;
  }

  // Ask once per operation.
  bool program_fails(std::uint32_t address);
  bool erase_fails(std::uint32_t sector);

  void erase(std::uint32_t sector);

  // What an operation leaves that fails or is broken off: neither the old data nor the new.
  void half_program(SparseArray& target, std::uint32_t address,
                    std::span<const std::uint8_t> bytes) const;
  void half_erase(std::uint32_t sector);
  /// For a store that has one bit in each byte.
  void half_erase_bits(SparseArray& bits) const;

 private:
  static constexpr std::uint32_t kChunkBytes = Part::kMinSectorBytes;

  std::uint16_t flipped_bits(std::uint32_t even_address) const;
  void count_erase(std::uint32_t sector);

  Context& context_;
  const Part& part_;
  SparseArray array_;
  SparseArray security_;
  SparseArray erases_;
};

/// The little-endian word that holds byte `address`.
inline std::uint16_t word_at(const SparseArray& bytes, std::uint32_t address) {
  return bytes.get(address & ~1U) | bytes.get(address | 1U) << 8;
}

}  // namespace veriflash::nor
