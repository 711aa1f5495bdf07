// What a parallel NAND with ECC in the controller must answer, and what may be programmed next.
#pragma once

#include "drivers/parameter_page.hpp"
#include "harness/nand_scoreboard.hpp"

namespace veriflash::bench {

class OnfiScoreboard : public NandScoreboard {
 public:
  // A step of 512 bytes has 13 bits of parity for each bit that the code corrects.
  OnfiScoreboard(const ParameterPage& chip, unsigned ecc_bits, const InjectedFaults& faults)
      : NandScoreboard({chip.page_bytes, chip.spare_bytes, chip.pages_per_block}, faults),
        programs_per_page_(chip.programs_per_page),
        parity_bytes_(chip.page_bytes / 512 * ((13 * ecc_bits + 7) / 8)) {}

  void programmed_with_ecc(std::uint32_t page, DataView main) {
    programmed(page, 0, main);
    array_.forget(address(page + 1) - parity_bytes_, parity_bytes_);
    raw_pages_.erase(page);
  }
  void programmed_raw(std::uint32_t page, std::uint32_t column, DataView bytes, bool partly) {
    programmed(page, column, bytes, partly);
    raw_pages_.insert(page);
  }

  bool block_known(std::uint32_t block) const { return known(first_page(block)); }
  /// The first page above all that have been programmed, counted within the block.
  std::uint32_t next_page(std::uint32_t block) const {
    std::uint32_t next = geometry_.pages_per_block;
    while (next > 0 && programs(first_page(block) + next - 1).empty()) --next;
    return next;
  }
  bool may_program(std::uint32_t page) const {
    const std::uint32_t block = page / geometry_.pages_per_block;
    return known(page) && page + 1 >= first_page(block) + next_page(block) &&
           programs(page).size() < programs_per_page_;
  }
  /// How many pages from the start of the block are either erased or have their parity.
  std::uint32_t ecc_pages(std::uint32_t block) const {
    std::uint32_t page = first_page(block);
    while (page < first_page(block + 1) && known(page) && !lacks_parity(page)) ++page;
    return page - first_page(block);
  }

  void check_corrected(std::uint32_t page, DataView main) const {
    array_.check(address(page), main, format("page {} with ECC", page));
  }
  void check_raw(std::uint32_t page, std::uint32_t column, Data bytes) const {
    for (const BitFlip& flip : faults_.flips(page)) {
      if (flip.column - column < bytes.size()) bytes[flip.column - column] ^= 1U << flip.bit;
    }
    array_.check(address(page) + column, bytes, format("page {}", page));
  }

 private:
  bool lacks_parity(std::uint32_t page) const {
    return !programs(page).empty() && raw_pages_.contains(page);
  }

  unsigned programs_per_page_;
  std::uint32_t parity_bytes_;         ///< At the end of the spare area.
  std::set<std::uint32_t> raw_pages_;  ///< Their latest program was without ECC.
};

}  // namespace veriflash::bench
