// What the blocks of a NAND regression must hold, and what may be done to them next. Like the
// scoreboard under it, it knows only the operations that were asked for.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "drivers/parameter_page.hpp"
#include "harness/scoreboard.hpp"

namespace veriflash::bench {

class NandLedger {
 public:
  using Bytes = std::span<const std::uint8_t>;

  struct Flip {
    std::uint32_t column = 0;
    unsigned bit = 0;
    bool cured_by_special_read = false;
  };

  NandLedger(const ParameterPage& chip, unsigned ecc_bits);

  void erased(std::uint32_t block);
  /// After a failure or an interruption, the block is of no use until it is erased.
  void spoilt(std::uint32_t block);
  void programmed_with_ecc(std::uint32_t page, Bytes main);
  void programmed_raw(std::uint32_t page, std::uint32_t column, Bytes bytes);
  /// A program that was cut short: each of its bits may or may not have been cleared.
  void programmed_partly(std::uint32_t page, std::uint32_t column, Bytes bytes);
  void add_flip(std::uint32_t page, Flip flip) { flips_[page].push_back(flip); }

  bool is_spoilt(std::uint32_t block) const;
  /// The first page above all that have been programmed, counted within the block.
  std::uint32_t fresh_page(std::uint32_t block) const;
  bool takes_program(std::uint32_t page) const;
  /// How many pages from the start of the block are either erased or have their parity.
  std::uint32_t ecc_pages(std::uint32_t block) const;
  std::span<const Flip> flips(std::uint32_t page) const;

  // These throw Mismatch.
  void check_corrected(std::uint32_t page, Bytes main) const;
  void check_raw(std::uint32_t page, std::uint32_t column, Bytes bytes) const;

 private:
  struct Block {
    bool spoilt = false;
    std::map<std::uint32_t, unsigned> programs;  ///< By page of the chip.
    std::set<std::uint32_t> raw_pages;
  };

  const Block& state(std::uint32_t block) const;
  Block& count_program(std::uint32_t page);
  std::uint64_t address_of(std::uint32_t page, std::uint32_t column = 0) const;

  ParameterPage chip_;
  std::uint32_t parity_bytes_;  ///< At the end of the spare area.
  Scoreboard scoreboard_;
  std::map<std::uint32_t, Block> blocks_;
  std::map<std::uint32_t, std::vector<Flip>> flips_;
};

}  // namespace veriflash::bench
