#include "nand/commands.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"

namespace veriflash::nand {
namespace {

constexpr CommandName named(Opcode opcode, std::string_view name) {
  return {static_cast<std::uint8_t>(opcode), name};
}

constexpr std::array kCommandNames{
    named(Opcode::read, "read"),
    named(Opcode::random_data_out, "random data out"),
    named(Opcode::program_confirm, "program confirm"),
    named(Opcode::program_next_plane, "two-plane program"),
    named(Opcode::cache_program_confirm, "cache program"),
    named(Opcode::read_confirm, "read confirm"),
    named(Opcode::cache_read, "cache read"),
    named(Opcode::cache_read_end, "cache read end"),
    named(Opcode::erase, "block erase"),
    named(Opcode::read_status, "read status"),
    named(Opcode::read_status_enhanced, "read status enhanced"),
    named(Opcode::read_protection, "read block protection"),
    named(Opcode::program, "page program"),
    named(Opcode::program_second_plane, "second-plane program"),
    named(Opcode::random_data_in, "random data in"),
    named(Opcode::read_id, "read ID"),
    named(Opcode::erase_confirm, "erase confirm"),
    named(Opcode::erase_next_plane, "two-plane erase"),
    named(Opcode::random_data_out_confirm, "random data out confirm"),
    named(Opcode::read_parameter_page, "read parameter page"),
    named(Opcode::read_unique_id, "read unique ID"),
    named(Opcode::get_feature, "get feature"),
    named(Opcode::set_feature, "set feature"),
    named(Opcode::reset, "reset"),
};

const CommandName* find_name(Opcode opcode) {
  const auto found =
      std::ranges::find(kCommandNames, static_cast<std::uint8_t>(opcode), &CommandName::opcode);
  return found == kCommandNames.end() ? nullptr : &*found;
}

}  // namespace

std::span<const CommandName> command_names() { return kCommandNames; }

bool has_command(const Part& part, Opcode opcode) {
  switch (opcode) {
    case Opcode::program_next_plane:
    case Opcode::program_second_plane:
    case Opcode::erase_next_plane:
      return part.planes > 1;
    case Opcode::read_status_enhanced:
      return part.planes > 1 || part.dies() > 1;
    case Opcode::read_protection:
      return part.features.block_protection;
    default:
      return find_name(opcode) != nullptr;
  }
}

unsigned address_cycles(const Part& part, Opcode opcode) {
  switch (opcode) {
    case Opcode::read:
    case Opcode::program:
    case Opcode::program_second_plane:
      return kColumnCycles + part.row_cycles;
    case Opcode::random_data_out:
    case Opcode::random_data_in:
      return kColumnCycles;
    case Opcode::erase:
    case Opcode::read_status_enhanced:
    case Opcode::read_protection:
      return part.row_cycles;
    case Opcode::read_id:
    case Opcode::read_parameter_page:
    case Opcode::read_unique_id:
    case Opcode::get_feature:
    case Opcode::set_feature:
      return 1;
    default:
      return 0;
  }
}

std::string describe(Opcode opcode) {
  const std::string code = hex(static_cast<std::uint8_t>(opcode));
  const CommandName* command = find_name(opcode);
  return command != nullptr ? format("{} ({})", code, command->name) : code;
}

std::string describe_row(const Part& part, std::uint32_t row) {
  return format("block {} page {}", part.block_of(row), part.page_of(row));
}

}  // namespace veriflash::nand
