// The command set.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/family.hpp"
#include "nand/part.hpp"

namespace veriflash::nand {

enum class Opcode : std::uint8_t {
  read = 0x00,
  random_data_out = 0x05,
  program_confirm = 0x10,
  program_next_plane = 0x11,
  cache_program_confirm = 0x15,
  read_confirm = 0x30,
  cache_read = 0x31,
  cache_read_end = 0x3F,
  erase = 0x60,
  read_status = 0x70,
  read_status_enhanced = 0x78,
  read_protection = 0x7A,
  program = 0x80,
  program_second_plane = 0x81,
  random_data_in = 0x85,
  read_id = 0x90,
  erase_confirm = 0xD0,
  erase_next_plane = 0xD1,
  random_data_out_confirm = 0xE0,
  read_parameter_page = 0xEC,
  read_unique_id = 0xED,
  get_feature = 0xEE,
  set_feature = 0xEF,
  reset = 0xFF,
};

/// The address cycles that follow an opcode.
enum class Address : std::uint8_t { none, byte, column, row, column_and_row };

/// The dies that must be free for it.
enum class Dies : std::uint8_t {
  none,
  selected,
  any,  ///< A row follows, and names the die.
  all,
};

enum Trait : unsigned {
  kMidSequence = 1 << 0,  ///< It has an opener, and more cycles of the operation follow it.
  kFromPage = 1 << 1,     ///< It goes on from a page read, and may come during the next fetch.
  kNotInOtp = 1 << 2,
  // Only some parts have it.
  kWithPlanes = 1 << 3,
  kWithPlanesOrDies = 1 << 4,
  kWithProtection = 1 << 5,
};

/// What decides whether the chip takes an opcode. What it then does is in `Decoder::execute`, or if
/// it acts on its last address cycle, in `Decoder::on_address_complete`.
struct Command {
  Opcode opcode{};
  std::string_view name;
  Address address = Address::none;
  Dies dies = Dies::selected;
  std::optional<Opcode> opener;  ///< The command that must come before it.
  unsigned traits = 0;

  bool is(Trait trait) const { return (traits & trait) != 0; }
  bool has_column() const {
    return address == Address::column || address == Address::column_and_row;
  }
  bool has_row() const { return address == Address::row || address == Address::column_and_row; }
};

/// A command and the address and data cycles after it.
struct Sequence {
  Opcode opener = Opcode::reset;
  bool open = false;  ///< Waits for more cycles.
  Time began;
  unsigned needed = 0;  ///< Address cycles.
  unsigned cycles = 0;
  std::uint64_t address = 0;
  Time addressed_at = Time::never();
  std::uint32_t row = 0;
  std::uint32_t column = 0;
  unsigned words = 0;  ///< Data cycles.
  std::uint8_t first_word = 0;
  bool had_unknown_command = false;  ///< Perhaps a mistyped confirm.
};

constexpr bool loads_data(Opcode opcode) {
  return opcode == Opcode::program || opcode == Opcode::program_second_plane ||
         opcode == Opcode::random_data_in;
}

/// For an opcode that no part has, a row without a name.
const Command& command_of(Opcode opcode);
/// The commands of all parts.
std::span<const CommandName> command_names();
bool has_command(const Part& part, Opcode opcode);
/// How many address cycles follow `opcode`.
unsigned address_cycles(const Part& part, Opcode opcode);

/// "70h (read status)", or "99h" for no part's command.
std::string describe(Opcode opcode);
/// "the chip" or "die 1"
std::string describe_die(const Part& part, unsigned die);
/// "block 5 page 3"
std::string describe_row(const Part& part, std::uint32_t row);

}  // namespace veriflash::nand
