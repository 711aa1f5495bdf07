// Pin scripts for player.sv, with what the datasheets say must come of them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "veriflash/pins.hpp"

namespace veriflash::test {

/// A line of `text` is "verb delay level bus oe". Verb 0 applies the pins and waits, 1 prints the
/// lanes that `bus` names, and 2 waits until the ready pin equals `bus`.
struct Script {
  Script(int number, const Pins& idle) : family(number), pins(idle) {}

  /// Applies `pins`, and lets time pass.
  void hold(std::int64_t ns);
  void expect(std::uint16_t value, std::uint16_t lanes);
  /// The lanes are driven, and `value` is on its way.
  void expect_invalid(std::uint16_t value, std::uint16_t lanes);
  void expect_ready(bool level, std::int64_t at_ns);
  /// The next change of pins breaks `rule`.
  void expect_error(const std::string& rule);

  int family;
  Pins pins;
  std::int64_t now = 0;
  std::string text;
  std::vector<std::string> two_state;   ///< The player's "> " lines on Verilator,
  std::vector<std::string> four_state;  ///< and on Icarus.
  std::vector<std::string> errors;      ///< "TIME ns: RULE"
};

Script nand_script();
Script spinand_script();
Script nor_script();

}  // namespace veriflash::test
