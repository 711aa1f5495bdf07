// A run of NAND pages and what has happened to each since its erase.
#pragma once

#include <cstdint>
#include <span>

#include "core/random.hpp"
#include "core/sparse_array.hpp"

namespace veriflash::nand_common {

using Bytes = std::span<const std::uint8_t>;

/// Whether `bytes` are all FFh, so that programming them changes nothing.
bool blank(Bytes bytes);

/// The array and the OTP area are each one of these. A page's bytes include its spare area.
class Pages {
 public:
  Pages(std::uint64_t count, std::uint32_t page_bytes);

  /// The stored bytes, without injected flips.
  void read(std::uint64_t page, std::span<std::uint8_t> bytes) const;
  /// Programs since the erase. It stops counting at 255.
  unsigned programs(std::uint64_t page) const { return history_.get(at(page, kPrograms)); }
  /// Whether a program or erase was cut short here, and no erase has followed.
  bool interrupted(std::uint64_t page) const { return history_.get(at(page, kInterrupted)) != 0; }

  /// 32 bits for the family's own use (ECC or randomizer state). They are saved, and an erase
  /// clears them.
  std::uint32_t tag(std::uint64_t page) const { return history_.get32(at(page, kTag) / 4); }
  void set_tag(std::uint64_t page, std::uint32_t tag) { history_.set32(at(page, kTag) / 4, tag); }

 protected:
  /// ANDs a whole page in and counts the program. In its first `weak_bytes`, each bit that should
  /// clear does so by the toss of a coin.
  void store(std::uint64_t page, Bytes data, std::size_t weak_bytes, Random coin);
  /// Each cleared bit of the page returns to 1 by the toss of a coin.
  void fade(std::uint64_t page, Random coin);
  void wipe(std::uint64_t first, std::uint64_t count);
  void set_programs(std::uint64_t page, unsigned count);
  void set_interrupted(std::uint64_t page, bool interrupted);

  SparseArray data_;
  SparseArray history_;

 private:
  // A page's record in `history_`. Saved states hold this layout.
  static constexpr unsigned kPrograms = 0, kInterrupted = 1, kTag = 4, kRecordBytes = 8;

  static std::uint64_t at(std::uint64_t page, unsigned field) {
    return page * kRecordBytes + field;
  }

  std::uint32_t page_bytes_;
};

}  // namespace veriflash::nand_common
