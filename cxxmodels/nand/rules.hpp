// The rules that a host of a parallel NAND can break.
#pragma once

#include <span>

#include "core/checker.hpp"
#include "core/rule.hpp"
#include "nand/ac_table.hpp"

namespace veriflash::nand {

// clang-format off
enum class Rule {
  tCLS, tCLH, tALS, tALH, tCS, tCH, tDS, tDH, tWP, tWH, tWC, tADL, tWW,
  tRP, tREH, tRC, tRR, tWHR, tRHW, tCLR, tAR, tIR, tCCS, tWB,
  bus_contention, unknown_level, cle_with_ale, we_with_re, latch_in_read,
  power_up, unknown_command, command_while_busy, command_sequence, unfinished_command,
  address_cycles, address_bits, address_range,
  read_while_busy, no_data, read_past_end, write_past_end, resume_mid_page,
  two_plane, interleave, die_boundary,
  NOP, page_order, bad_block, write_protected, block_protected, aborted, half_done, zero_to_one,
  feature_address, feature_value, otp_access, randomizer,
  count
};
// clang-format on

std::span<const RuleInfo> rules();

/// One gap has one rule: after a column change it is tCCS, unless the `usual` one asks for more.
constexpr Rule gap_rule(Rule usual, Time limit, Time tCCS, bool column_changed) {
  return column_changed && tCCS >= limit ? Rule::tCCS : usual;
}

/// Gives each timing rule the limit of the same name.
void set_limits(Checker& checker, const AcTable& ac);

}  // namespace veriflash::nand
