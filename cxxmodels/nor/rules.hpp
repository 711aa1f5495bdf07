// The rules that a host of a parallel NOR chip can break.
#pragma once

#include <span>

#include "core/checker.hpp"
#include "nor/part.hpp"

namespace veriflash::nor {

// clang-format off
enum class Rule {
  Trc, read_too_short, Tsrw, Taso, Taht, Toeh, Telfl, Telfh,
  Twc, Tcwc, Tas, Tah, Tds, Tdh, Tcs, Tch, Tws, Twh, Twp, Twph, Tcepw, Tcepwh, Toes, Tghwl, Tghel,
  Tvcs, Trp1, Trp2, Trh, Trb1, Trb2, Tready1, Tready2, tDP, tRDP,
  Tbal, erase_resume_gap, program_resume_gap, password_gap,
  bus_contention, unknown_level, write_glitch, write_ignored,
  unknown_command, broken_sequence, unlock_address, word_address_in_byte_mode,
  byte_address_in_word_mode, command_not_allowed, command_set_exit, stray_command,
  write_while_busy, erase_cancelled, buffer_abort, abort_reset_required,
  protected_sector, suspended_sector, spb_locked, lock_register, password,
  undefined_read, deep_power_down, aborted, half_done, zero_to_one,
  count
};
// clang-format on

std::span<const RuleInfo> rules();

/// Gives every timing rule its limit.
void set_limits(Checker& checker, const Part& part);

}  // namespace veriflash::nor
