// The rules that a host of a SPI NAND chip must keep.
#pragma once

#include <span>

#include "core/rule.hpp"

namespace veriflash::spinand {

/// In the order of `rules()`.
enum class Rule {
  fC,
  tWH,
  tWL,
  tSLCH,
  tCHSH,
  tSHCH,
  tCHSL,
  tCS,
  tSUDAT,
  tHDDAT,
  tHD,
  tCHHL,
  tHC,
  tCHHH,
  tWPS,
  tWPH,
  tVSL,
  tPWD,
  tRST,
  NOP,
  bus_contention,
  unknown_level,
  hold_low,
  wp_unstable,
  frame_length,
  unknown_command,
  quad_disabled,
  command_while_busy,
  command_sequence,
  address_bits,
  address_range,
  reserved_bit,
  register_read_only,
  no_write_enable,
  protected_block,
  otp_protected,
  link_table_full,
  bad_block,
  aborted,
  half_done,
  read_past_end,
  write_past_end,
  load_discarded,
  zero_to_one,
  cache_undefined,
  partial_continuous_read,
  ecc_segment_reprogrammed,
  ecc_parity_area,
  ecc_parity_missing,
  count
};

std::span<const RuleInfo> rules();

}  // namespace veriflash::spinand
