// A NAND host at the pins, slow enough for every part and every ONFI mode.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/probe.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {

using nand::ale;
using nand::ce_n;
using nand::cle;
using nand::pt;
using nand::re_n;
using nand::we_n;
using nand::wp_n;

inline const std::string kLf = "MX30LF1G18AC", kUf = "MX30UF4G18AC", kUf16 = "MX30UF4G16AC",
                         kAd = "MX60LF8G28AD";

/// A word that the chip did not drive validly.
constexpr int kInvalid = -1;
using Words = std::vector<int>;

/// Comparing with it, unlike `empty()`, prints the findings when a check fails.
inline const Names kNone;

/// Longer than any AC limit.
constexpr Time kLong = 500_ns;

constexpr std::uint32_t row(std::uint32_t block, std::uint32_t page = 0) {
  return block * 64 + page;
}
/// The first block of the MX60LF8G28AD's second die.
constexpr std::uint32_t kTopDie = 2048;

/// "C2 F1" as numbers.
Words hex_words(const std::string& text);
/// The part's row of vectors/nand/parts.tsv.
Row part_facts(const std::string& part);

class NandHost : public Probe {
 public:
  /// Selects the chip, with PT at `pt_level` from power-on.
  explicit NandHost(const std::string& part = kLf, const std::string& options = "",
                    Setup setup = {}, bool pt_level = false);

  // Single cycles. A write ends 140 ns after WE# has risen.
  NandHost& command(int opcode);
  NandHost& address(const Words& bytes);
  NandHost& data(const Words& words);
  /// Page data is as wide as the bus; `bytes` looks at I/O7-0 alone.
  Words words(std::size_t count) { return read_lanes(count, lanes); }
  Words bytes(std::size_t count) { return read_lanes(count, 0xFF); }

  NandHost& column(std::uint32_t column);
  NandHost& row_address(std::uint32_t row);
  /// `opcode`, a column and a row.
  NandHost& open(int opcode, std::uint32_t row, std::uint32_t column = 0);
  NandHost& ready();
  /// Waits for R/B#, and gives the time since the last write cycle, as tR and tRCBSY count.
  Time read_time();
  /// The same less the tWB of 100 ns, as the other busy times count.
  Time busy_time();

  NandHost& start_read(std::uint32_t row, std::uint32_t column = 0);
  NandHost& start_program(std::uint32_t row, const Words& words, int confirm = 0x10,
                          std::uint32_t column = 0);
  NandHost& start_erase(std::uint32_t block, int confirm = 0xD0);
  NandHost& start_set_feature(int feature, int value);

  // Whole operations. Those that change the array give the status.
  Words read(std::uint32_t row, std::size_t count, std::uint32_t column = 0);
  int program(std::uint32_t row, const Words& words, std::uint32_t column = 0);
  int erase(std::uint32_t block);
  int status();
  int status_of(std::uint32_t row);
  int protection_of(std::uint32_t block);
  NandHost& set_feature(int feature, int value);
  int feature(int feature);
  NandHost& power_cycle();

  /// Through the back door.
  void put(std::uint32_t row, const Words& words, std::uint32_t column = 0);
  Words stored(std::uint32_t row, std::size_t count, std::uint32_t column = 0);
  /// A whole page, different for each `seed`.
  Words pattern(unsigned seed) const;

  std::uint16_t lanes;
  std::uint32_t columns;
  unsigned row_cycles;
  Time latched;  ///< When WE# last rose.

 private:
  NandHost& write(Pin enable, bool level, int value);
  Words read_lanes(std::size_t count, std::uint16_t mask);
  std::uint64_t raw_address(std::uint32_t row, std::uint32_t column) const;
  unsigned word_bytes() const { return lanes == 0xFF ? 1 : 2; }
};

}  // namespace veriflash::test
