// The main array of a parallel or SPI NAND: its cells, their wear and their faults.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/model.hpp"
#include "nand_common/pages.hpp"

namespace veriflash::nand_common {

/// The `[geometry]` keys that both families share. `bus_bits` and `dies` are left to the family.
Geometry read_geometry(const PartFile& file);

/// It refuses nothing and reports nothing: a family asks first, makes its findings, and then acts
/// when the operation ends or is cut short. Pages and blocks must lie inside the chip.
class Array : public Pages {
 public:
  explicit Array(Context& context);

  /// The page as the sense amplifiers see it, with the injected flips that `special_read` (0 for a
  /// normal read) does not cure.
  void sense(std::uint64_t page, std::span<std::uint8_t> bytes, unsigned special_read = 0) const;
  /// The highest programmed page above `page` in its block.
  std::optional<std::uint64_t> programmed_above(std::uint64_t page) const;
  bool is_bad(std::uint32_t block) const { return bad_.get(block) != 0; }
  std::uint32_t erases(std::uint32_t block) const { return erases_.get32(block); }

  /// False if it fails. The main area is then half done, but the spare area takes its data, so
  /// that a bad-block mark can still be written.
  bool program(std::uint64_t page, Bytes data);
  /// False if it fails. The block is then half erased, and has lost its bad-block marks.
  bool erase(std::uint32_t block);
  // A reset or a power cut leaves the page or block half done, and `interrupted`.
  void interrupt_program(std::uint64_t page, Bytes data);
  void interrupt_erase(std::uint32_t block);

  // For `Model`'s functions of the same names.
  void peek(std::uint64_t address, std::span<std::uint8_t> bytes) const;
  /// A page that then holds data counts as programmed at least once; tags stay as they are.
  void poke(std::uint64_t address, Bytes bytes);
  /// Takes over the new bad blocks of `Faults` and writes their factory marks.
  void faults_changed();
  /// "array", "array-history", "erase-counts" and "bad-blocks".
  std::vector<Store> stores();

 private:
  std::uint64_t first_page(std::uint32_t block) const {
    return std::uint64_t{block} * geometry_.pages_per_block;
  }
  std::uint32_t block_of(std::uint64_t page) const {
    return static_cast<std::uint32_t>(page / geometry_.pages_per_block);
  }
  Random coin(std::string_view purpose, std::uint64_t page) const;
  void fade_block(std::uint32_t block);
  void write_marks(std::uint32_t block, std::uint8_t value);

  Context& context_;
  const Geometry& geometry_;
  SparseArray erases_;
  SparseArray bad_;
};

}  // namespace veriflash::nand_common
