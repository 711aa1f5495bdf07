#include "spinand/commands.hpp"

#include <array>

#include "core/text.hpp"

namespace veriflash::spinand {
namespace {

constexpr Shape kBare{};
constexpr Shape kRow{3};
constexpr Shape kReport{0, 1, 8, Data::out};

constexpr Shape cache_read(std::uint8_t address_lanes, std::uint8_t dummy_clocks,
                           std::uint8_t data_lanes) {
  return {2, address_lanes, dummy_clocks, Data::out, data_lanes};
}
constexpr Shape cache_load(std::uint8_t data_lanes) { return {2, 1, 0, Data::in, data_lanes}; }

// clang-format off
constexpr auto kCommands = std::to_array<Command>({
    {0x0F, "get feature",                 "get-feature",           Action::get_feature,           {1, 1, 0, Data::out}},
    {0x05, "read status",                 "read-status",           Action::read_status,           {0, 1, 0, Data::out}},
    {0x1F, "set feature",                 "set-feature",           Action::set_feature,           {1, 1, 0, Data::in}},
    {0x13, "page read",                   "page-read",             Action::page_read,             kRow},
    {0x30, "page read cache random",      "cache-read-random",     Action::cache_read_random,     kRow},
    {0x31, "page read cache sequential",  "cache-read-sequential", Action::cache_read_sequential, kBare},
    {0x3F, "page read cache end",         "cache-read-end",        Action::cache_read_end,        kBare},
    {0x03, "read from cache",             "read-from-cache",       Action::read_from_cache,       cache_read(1, 8, 1)},
    {0x0B, "fast read from cache",        "read-from-cache",       Action::read_from_cache,       cache_read(1, 8, 1)},
    {0x3B, "read from cache x2",          "read-from-cache",       Action::read_from_cache,       cache_read(1, 8, 2)},
    {0x6B, "read from cache x4",          "read-from-cache",       Action::read_from_cache,       cache_read(1, 8, 4)},
    {0xBB, "read from cache dual IO",     "read-from-cache",       Action::read_from_cache,       cache_read(2, 4, 2)},
    {0xEB, "read from cache quad IO",     "read-from-cache",       Action::read_from_cache,       cache_read(4, 4, 4)},
    {0x9F, "read ID",                     "read-id",               Action::read_id,               kReport},
    {0xD8, "block erase",                 "block-erase",           Action::block_erase,           kRow},
    {0x10, "program execute",             "page-program",          Action::program_execute,       kRow},
    {0x02, "program load",                "program-load",          Action::program_load,          cache_load(1)},
    {0x84, "program load random data",    "program-load-random",   Action::program_load_random,   cache_load(1)},
    {0x32, "program load x4",             "program-load",          Action::program_load,          cache_load(4)},
    {0x34, "program load random data x4", "program-load-random",   Action::program_load_random,   cache_load(4)},
    {0x06, "write enable",                "write-enable",          Action::write_enable,          kBare},
    {0x04, "write disable",               "write-disable",         Action::write_disable,         kBare},
    {0xFF, "reset",                       "reset",                 Action::reset,                 kBare},
    {0x7C, "read ECC status",             "read-ecc-status",       Action::read_ecc_status,       kReport},
    {0xA1, "write BBM link",              "write-link",            Action::write_link,            {4}},
    {0xA5, "read BBM links",              "read-links",            Action::read_links,            kReport},
    {0xA9, "read ECC warning pages",      "read-ecc-warning",      Action::read_ecc_warning,      kReport},
});
// clang-format on

constexpr auto kByOpcode = [] {
  std::array<const Command*, 256> table{};
  for (const Command& command : kCommands) table[command.opcode] = &command;
  return table;
}();

constexpr auto kNames = [] {
  std::array<CommandName, kCommands.size()> names{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = {kCommands[i].opcode, kCommands[i].name};
  }
  return names;
}();

}  // namespace

const Command* find_command(std::uint8_t opcode) { return kByOpcode[opcode]; }

Shape shape_of(const Command& command, bool nor_like, bool continuous) {
  Shape shape = command.shape;
  if (command.action != Action::read_from_cache) return shape;
  if (nor_like && shape.data_lanes == 1) {
    shape.lead_clocks = 8;
    shape.dummy_clocks = command.opcode == kFastReadFromCache ? 8 : 0;
  }
  if (continuous) {
    shape.dummy_clocks += shape.address_clocks();
    shape.address_bytes = 0;
  }
  return shape;
}

std::string describe(const Command& command) {
  return format("{} ({})", hex(command.opcode), command.name);
}

std::string_view meaning_elsewhere(std::uint8_t opcode) {
  switch (opcode) {
    case 0x01:
      return "SPI NOR and Winbond SPI NAND chips write a register with 01h; this chip uses 1Fh";
    case 0x35:
    case 0x15:
      return "SPI NOR chips read a register with this opcode; this chip uses 0Fh";
    case 0x66:
    case 0x99:
      return "66h and 99h are the reset of SPI NOR chips; this chip uses FFh";
    case 0x20:
    case 0x52:
    case 0x60:
    case 0xC7:
      return "SPI NOR chips erase with this opcode; this chip only erases blocks, with D8h";
    case 0x5A:
      return "SPI NOR chips give their SFDP table for 5Ah; this chip has a parameter page";
    case 0x4B:
      return "other chips give their unique ID for 4Bh; this chip has it in OTP page 0";
    case 0x90:
    case 0xAB:
      return "SPI NOR chips give an ID for this opcode; this chip uses 9Fh";
    case 0xC4:
    case 0x72:
      return "some other vendors' chips load random data on four lanes with this opcode; this "
             "chip uses 34h";
    case 0xC2:
      return "Winbond's stacked chips select a die with C2h; this chip has one die";
    case 0x00:
      return "SIO0 may be stuck low, or wired to the wrong pin";
    default:
      return {};
  }
}

std::span<const CommandName> command_names() { return kNames; }

}  // namespace veriflash::spinand
