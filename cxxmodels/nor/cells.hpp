// The flash cells of the main array and the security sector: their content, wear and damage.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/model.hpp"
#include "nor/half_done.hpp"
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
  /// Whether `target` is the array or the security sector, and not a register.
  bool holds(const SparseArray& target) const {
    return &target == &array_ || &target == &security_;
  }
  /// The back door. What it writes is no longer half done.
  void poke(std::uint64_t address, std::span<const std::uint8_t> bytes);

  /// The word that holds byte `address`, as the sense amplifiers see it.
  std::uint16_t word(std::uint32_t address) const {
    const std::uint32_t even = address & ~1U;
    const std::uint8_t* chunk = array_.chunk(even / kChunkBytes);
    const std::uint32_t at = even % kChunkBytes;
    const std::uint16_t stored = chunk == nullptr ? 0xFFFF : chunk[at] | chunk[at + 1] << 8;
    return context_.faults.any_flips() ? stored ^ flipped_bits(even) : stored;
  }

  /// Warns of a read of bytes that are half done.
  void check_read(bool security, std::uint32_t address, std::uint32_t size, Time now) {
    const std::uint64_t place = security ? array_.size() + address : address;
    if (half_done_.any(place, size)) [[unlikely]] {
      report_read(place, now);
    }
  }
  /// Warns of a program of bytes that need an erase first.
  void check_program(const SparseArray& target, std::uint32_t address,
                     std::span<const std::uint8_t> bytes, Time now) const;

  // Ask once per operation.
  bool program_fails(std::uint32_t address);
  bool erase_fails(std::uint32_t sector);

  void erase(std::uint32_t sector);

  // What a failed or interrupted operation leaves: neither the old data nor the new.
  void half_program(SparseArray& target, std::uint32_t address,
                    std::span<const std::uint8_t> bytes);
  void half_erase(std::uint32_t sector);
  /// For a store that has one bit in each byte.
  void half_erase_bits(SparseArray& bits) const;

  // A failure shows in the status. An interruption does not, so its bytes are marked until erased.
  void interrupt_program(SparseArray& target, std::uint32_t address,
                         std::span<const std::uint8_t> bytes);
  void mark_half_erased(std::uint32_t sector);

 private:
  static constexpr std::uint32_t kChunkBytes = Part::kMinSectorBytes;

  std::uint16_t flipped_bits(std::uint32_t even_address) const;
  void count_erase(std::uint32_t sector);
  /// Where byte `address` of `target` is in `half_done_`, which has the security sector last.
  std::uint64_t place_of(const SparseArray& target, std::uint64_t address) const {
    return &target == &security_ ? array_.size() + address : address;
  }
  std::string name_place(std::uint64_t place) const;
  void mark(std::uint64_t place, std::uint64_t size);
  void report_read(std::uint64_t place, Time now);

  Context& context_;
  const Part& part_;
  SparseArray array_;
  SparseArray security_;
  SparseArray erases_;
  HalfDone half_done_;
  std::optional<std::uint64_t> reported_sector_;  ///< Further reads there give no finding.
  bool randomized_ = false;                       ///< A fault has left random content.
};

/// The little-endian word that holds byte `address`.
inline std::uint16_t word_at(const SparseArray& bytes, std::uint32_t address) {
  return bytes.get(address & ~1U) | bytes.get(address | 1U) << 8;
}

}  // namespace veriflash::nor
