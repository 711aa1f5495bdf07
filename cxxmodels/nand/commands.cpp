#include "nand/commands.hpp"

#include <array>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

// clang-format off
constexpr auto kCommands = std::to_array<Command>({
  {Opcode::read,                    "read",                    Address::column_and_row, Dies::any,      {}},
  {Opcode::random_data_out,         "random data out",         Address::column,         Dies::selected, {},                         kFromPage},
  {Opcode::program_confirm,         "program confirm",         Address::none,           Dies::selected, Opcode::program},
  {Opcode::program_next_plane,      "two-plane program",       Address::none,           Dies::selected, Opcode::program,            kMidSequence | kNotInOtp | kWithPlanes},
  {Opcode::cache_program_confirm,   "cache program",           Address::none,           Dies::selected, Opcode::program,            kNotInOtp},
  {Opcode::read_confirm,            "read confirm",            Address::none,           Dies::selected, Opcode::read},
  {Opcode::cache_read,              "cache read",              Address::none,           Dies::selected, {},                         kFromPage | kNotInOtp},
  {Opcode::cache_read_end,          "cache read end",          Address::none,           Dies::selected, {},                         kFromPage | kNotInOtp},
  {Opcode::erase,                   "block erase",             Address::row,            Dies::any,      {},                         kNotInOtp},
  {Opcode::read_status,             "read status",             Address::none,           Dies::none,     {}},
  {Opcode::read_status_enhanced,    "read status enhanced",    Address::row,            Dies::none,     {},                         kNotInOtp | kWithPlanesOrDies},
  {Opcode::read_protection,         "read block protection",   Address::row,            Dies::all,      {},                         kWithProtection},
  {Opcode::program,                 "page program",            Address::column_and_row, Dies::any,      {}},
  {Opcode::program_second_plane,    "second-plane program",    Address::column_and_row, Dies::any,      Opcode::program_next_plane, kMidSequence | kWithPlanes},
  {Opcode::random_data_in,          "random data in",          Address::column,         Dies::selected, Opcode::program,            kMidSequence},
  {Opcode::read_id,                 "read ID",                 Address::byte,           Dies::all,      {}},
  {Opcode::erase_confirm,           "erase confirm",           Address::none,           Dies::selected, Opcode::erase},
  {Opcode::erase_next_plane,        "two-plane erase",         Address::none,           Dies::selected, Opcode::erase,              kMidSequence | kWithPlanes},
  {Opcode::random_data_out_confirm, "random data out confirm", Address::none,           Dies::selected, Opcode::random_data_out,    kFromPage},
  {Opcode::read_parameter_page,     "read parameter page",     Address::byte,           Dies::all,      {}},
  {Opcode::read_unique_id,          "read unique ID",          Address::byte,           Dies::all,      {}},
  {Opcode::get_feature,             "get feature",             Address::byte,           Dies::all,      {}},
  {Opcode::set_feature,             "set feature",             Address::byte,           Dies::all,      {}},
  {Opcode::reset,                   "reset",                   Address::none,           Dies::none,     {}},
});
// clang-format on

constexpr Command kNoCommand;

constexpr auto kByOpcode = [] {
  std::array<const Command*, 256> table{};
  table.fill(&kNoCommand);
  for (const Command& command : kCommands)
    table[static_cast<std::uint8_t>(command.opcode)] = &command;
  return table;
}();

constexpr auto kCommandNames = [] {
  std::array<CommandName, kCommands.size()> names{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = {static_cast<std::uint8_t>(kCommands[i].opcode), kCommands[i].name};
  }
  return names;
}();

}  // namespace

const Command& command_of(Opcode opcode) { return *kByOpcode[static_cast<std::uint8_t>(opcode)]; }

std::span<const CommandName> command_names() { return kCommandNames; }

bool has_command(const Part& part, Opcode opcode) {
  const Command& command = command_of(opcode);
  if (command.is(kWithPlanes)) return part.planes > 1;
  if (command.is(kWithPlanesOrDies)) return part.planes > 1 || part.dies() > 1;
  if (command.is(kWithProtection)) return part.features.block_protection;
  return !command.name.empty();
}

unsigned address_cycles(const Part& part, Opcode opcode) {
  const Command& command = command_of(opcode);
  if (command.address == Address::byte) return 1;
  return (command.has_column() ? kColumnCycles : 0) + (command.has_row() ? part.row_cycles : 0);
}

std::string describe(Opcode opcode) {
  const std::string code = hex(static_cast<std::uint8_t>(opcode));
  const std::string_view name = command_of(opcode).name;
  return name.empty() ? code : format("{} ({})", code, name);
}

std::string describe_die(const Part& part, unsigned die) {
  return part.dies() > 1 ? format("die {}", die) : "the chip";
}

std::string describe_row(const Part& part, std::uint32_t row) {
  return format("block {} page {}", part.block_of(row), part.page_of(row));
}

}  // namespace veriflash::nand
