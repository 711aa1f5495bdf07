// What a serial NAND with on-die ECC must answer, and what may be programmed next.
#pragma once

#include <algorithm>
#include <optional>

#include "drivers/qspi/spinand.hpp"
#include "harness/nand_scoreboard.hpp"
#include "spinand/part.hpp"

namespace veriflash::bench {

class QspiScoreboard : public NandScoreboard {
 public:
  QspiScoreboard(const spinand::Part& part, bool parity_visible, const InjectedFaults& faults)
      : NandScoreboard(part.geometry, faults), part_(part), parity_visible_(parity_visible) {}

  void programmed_with_ecc(std::uint32_t row, std::uint32_t column, DataView bytes) {
    programmed(row, column, bytes);
    for (std::uint32_t segment = 0; parity_visible_ && segment < part_.ecc.segments; ++segment) {
      if ((used_segments(row) >> segment & 1) == 0) continue;
      const std::uint32_t end = geometry_.page_bytes + (segment + 1) * part_.ecc.spare_bytes;
      array_.forget(address(row) + end - part_.ecc.parity_bytes, part_.ecc.parity_bytes);
    }
  }

  /// Whether these segments (a mask; by default all) may be programmed without breaking a rule.
  bool may_program(std::uint32_t row, unsigned segments = ~0U) const {
    return known(row) && programs(row).size() < part_.programs_per_page &&
           (used_segments(row) & segments) == 0;
  }
  /// Whether the page's content is known, and ECC can give it.
  bool readable(std::uint32_t row) const { return known(row) && flips(row) <= part_.ecc.bits; }
  Data content(std::uint32_t row) const {
    return array_.expected(address(row), geometry_.raw_page_bytes());
  }

  void check_data(std::uint32_t row, std::uint32_t column, DataView bytes) const {
    if (!readable(row)) return;
    array_.check(address(row) + column, bytes, format("the read of row {}", row));
  }
  void check_ecc(std::uint32_t row, std::uint32_t pages, const qspi::ReadResult& result) const {
    using qspi::Status;
    const std::string what = format("the read of {} from row {}", counted(pages, "page"), row);
    expect(result.status == Status::ok || result.status == Status::uncorrectable,
           what + " failed: " + describe(result.status));

    bool all_known = true;
    std::optional<std::uint32_t> first_lost;
    unsigned corrected = 0;
    for (std::uint32_t at = row; at < row + pages; ++at) {
      all_known = all_known && known(at);
      if (readable(at)) corrected = std::max(corrected, flips(at));
      if (known(at) && !readable(at) && !first_lost) first_lost = at;
    }
    // On other makers' chips the driver knows only that some bits were corrected.
    constexpr std::uint8_t kMacronix = 0xC2;
    if (part_.id[0] != kMacronix) corrected = std::min(corrected, 1U);
    if (first_lost) {
      expect(result.status == Status::uncorrectable && result.failed_row <= *first_lost,
             format("{} did not report row {} as uncorrectable", what, *first_lost));
    }
    if (result.status == Status::uncorrectable) {
      expect(result.failed_row >= row && !readable(result.failed_row),
             format("{} reported the sound row {} as uncorrectable", what, result.failed_row));
    }
    expect(all_known ? result.corrected == corrected : result.corrected >= corrected,
           format("{} corrected {}, not {}", what, counted(result.corrected, "bit"), corrected));
  }

 private:
  /// The scenario puts all flips of a page into one segment.
  unsigned flips(std::uint32_t row) const { return faults_.flips(row).size(); }
  unsigned used_segments(std::uint32_t row) const {
    const std::uint32_t main = geometry_.page_bytes;
    unsigned mask = 0;
    for (const auto& [column, size] : programs(row)) {
      for (std::uint32_t at = column; at < column + size; ++at) {
        mask |= 1U << (at < main ? at / part_.ecc.main_bytes : (at - main) / part_.ecc.spare_bytes);
      }
    }
    return mask;
  }

  const spinand::Part& part_;
  bool parity_visible_;
};

}  // namespace veriflash::bench
