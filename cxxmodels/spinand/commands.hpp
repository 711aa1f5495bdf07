// The command set (Tables 1, 6, 7 and 8) and the shape of each command's frame.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "core/family.hpp"

namespace veriflash::spinand {

enum class Action : std::uint8_t {
  get_feature,
  read_status,
  set_feature,
  page_read,
  cache_read_random,
  cache_read_sequential,
  cache_read_end,
  read_from_cache,
  read_id,
  block_erase,
  program_execute,
  program_load,
  program_load_random,
  write_enable,
  write_disable,
  reset,
  read_ecc_status,
  write_link,
  read_links,
  read_ecc_warning,
};

enum class Data : std::uint8_t { none, in, out };

/// What follows the opcode, in this order. Any part may be missing.
struct Shape {
  std::uint8_t address_bytes = 0;
  std::uint8_t address_lanes = 1;
  std::uint8_t dummy_clocks = 0;
  Data data = Data::none;
  std::uint8_t data_lanes = 1;
  std::uint8_t lead_clocks = 0;  ///< Dummy clocks before the address, in the SPI NOR-like reads.

  constexpr unsigned address_clocks() const { return address_bytes * 8U / address_lanes; }
};

struct Command {
  std::uint8_t opcode;
  std::string_view name;       ///< For messages.
  std::string_view operation;  ///< For the log.
  Action action;
  Shape shape;

  constexpr bool needs_quad() const { return shape.data_lanes == 4; }
  constexpr bool loads() const { return shape.data == Data::in && action != Action::set_feature; }
  /// The clocks of a command that acts when CS# rises, or 0 for one whose frame may end anywhere.
  constexpr unsigned exact_clocks() const {
    if (action == Action::set_feature) return 24;
    return shape.data == Data::none ? 8 + shape.address_clocks() : 0;
  }
};

constexpr std::uint8_t kReadFromCache = 0x03;
constexpr std::uint8_t kFastReadFromCache = 0x0B;

/// Null for an opcode that the chip does not have.
const Command* find_command(std::uint8_t opcode);

/// The frame of `command` under the configuration bits SPI_NOR_EN and CONT.
Shape shape_of(const Command& command, bool nor_like, bool continuous);

/// "13h (page read)"
std::string describe(const Command& command);

/// A note on what an opcode that this chip lacks means on other chips, or "".
std::string_view meaning_elsewhere(std::uint8_t opcode);

std::span<const CommandName> command_names();

}  // namespace veriflash::spinand
