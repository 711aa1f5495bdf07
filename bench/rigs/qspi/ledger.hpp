// What a serial NAND chip with on-die ECC must answer, worked out from the operations and the
// injected faults alone.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>

#include "drivers/qspi/spinand.hpp"
#include "harness/scoreboard.hpp"

namespace veriflash::bench {

struct SpiNandShape {
  std::uint32_t page_bytes = 0;
  std::uint32_t spare_bytes = 0;
  std::uint32_t pages_per_block = 0;
  std::uint32_t blocks = 0;
  std::uint32_t segment_bytes = 0;
  std::uint32_t parity_bytes = 0;  ///< At the end of each segment's share of the spare area.
  unsigned ecc_bits = 0;
  unsigned programs_per_page = 0;
  unsigned links = 0;
  bool counts_flips = false;  ///< Otherwise the driver knows only that there were some.

  std::uint32_t raw_bytes() const { return page_bytes + spare_bytes; }
  std::uint32_t segments() const { return page_bytes / segment_bytes; }
};

class SpiNandLedger {
 public:
  using Bytes = std::span<const std::uint8_t>;

  explicit SpiNandLedger(const SpiNandShape& shape) : shape_(shape) {}

  bool parity_visible = false;

  // The faults.
  std::set<std::uint32_t> bad_blocks;
  std::set<std::uint32_t> failing_blocks;
  std::set<std::uint32_t> failing_rows;
  std::map<std::uint32_t, unsigned> flips;  ///< By row: the count in its worst segment.

  // An operation is first begun, so that its target stays unknown if it fails or never ends.
  void begin_erase(std::uint32_t block);
  void end_erase(std::uint32_t block);
  void begin_program(std::uint32_t row) { doubtful_.insert(row); }
  void end_program(std::uint32_t row, std::uint32_t column, Bytes bytes);

  bool blank(std::uint32_t row) const { return may_program(row, ~0U); }
  /// Whether these segments (a mask) may be programmed without breaking a rule.
  bool may_program(std::uint32_t row, unsigned segments) const;
  /// Whether the page's content is known, and ECC can give it.
  bool readable(std::uint32_t row) const { return known(row) && flips_in(row) <= shape_.ecc_bits; }
  bool known(std::uint32_t row) const { return !doubtful_.contains(row); }
  std::vector<std::uint8_t> content(std::uint32_t row) const;

  /// These throw Mismatch.
  void check_data(std::uint32_t row, std::uint32_t column, Bytes bytes) const;
  void check_ecc(std::uint32_t row, std::uint32_t pages, const qspi::ReadResult& result) const;

 private:
  struct Use {
    unsigned programs = 0;
    unsigned segments = 0;
  };

  std::uint64_t address(std::uint32_t row) const { return std::uint64_t{row} * shape_.raw_bytes(); }
  unsigned flips_in(std::uint32_t row) const { return flips.contains(row) ? flips.at(row) : 0; }

  SpiNandShape shape_;
  Scoreboard array_;
  std::map<std::uint32_t, Use> used_;
  std::set<std::uint32_t> doubtful_;
};

}  // namespace veriflash::bench
