#include "nand/rules.hpp"

#include "core/rule_table.hpp"
#include "core/zero_to_one.hpp"

namespace veriflash::nand {
namespace {

constexpr Event kWeRose{"WE# rose", we_n.mask()}, kWeFell{"WE# fell", we_n.mask()};
constexpr Event kReRose{"RE# rose", re_n.mask()}, kReFell{"RE# fell", re_n.mask()};
constexpr Event kCeRose{"CE# rose", ce_n.mask()}, kCeFell{"CE# fell", ce_n.mask()};
constexpr Event kCleChanged{"CLE changed", cle.mask()}, kCleFell{"CLE fell", cle.mask()};
constexpr Event kAleChanged{"ALE changed", ale.mask()}, kAleFell{"ALE fell", ale.mask()};
constexpr Event kIoChanged{"I/O changed", kBusPin.mask()};
constexpr Event kIoReleased{"the host let go of I/O", kHostEnablePin.mask()};
constexpr Event kWpChanged{"WP# changed", wp_n.mask()};
constexpr Event kGotReady{"the die got ready", kReadyPin.mask()};

struct RuleRow {
  Rule rule;
  RuleInfo info;
};

// clang-format off
constexpr RuleRow kRuleRows[] = {
  {Rule::tCLS, at_least("tCLS", "CLE setup to WE# high", kCleChanged, kWeRose,
      "CLE must be steady, high or low, before WE# rises.")},
  {Rule::tCLH, at_least("tCLH", "CLE hold after WE# high", kWeRose, kCleChanged,
      "CLE must stay as it is after WE# rises.")},
  {Rule::tALS, at_least("tALS", "ALE setup to WE# high", kAleChanged, kWeRose,
      "ALE must be steady, high or low, before WE# rises.")},
  {Rule::tALH, at_least("tALH", "ALE hold after WE# high", kWeRose, kAleChanged,
      "ALE must stay as it is after WE# rises.")},
  {Rule::tCS, at_least("tCS", "CE# low to WE# high", kCeFell, kWeRose,
      "The chip must be selected before WE# rises.")},
  {Rule::tCH, at_least("tCH", "WE# high to CE# high", kWeRose, kCeRose,
      "The chip must stay selected after WE# rises.")},
  {Rule::tDS, at_least("tDS", "data setup to WE# high", kIoChanged, kWeRose,
      "A command, address or data word must be steady before WE# rises.")},
  {Rule::tDH, at_least("tDH", "data hold after WE# high", kWeRose, kIoChanged,
      "The host must neither change nor release I/O just after WE# rises.")},
  {Rule::tWP, at_least("tWP", "WE# low time", kWeFell, kWeRose,
      "A write pulse must be wide enough.")},
  {Rule::tWH, at_least("tWH", "WE# high time", kWeRose, kWeFell,
      "WE# must stay high between two write pulses.")},
  {Rule::tWC, at_least("tWC", "write cycle time", kWeFell, kWeFell,
      "Write cycles must not follow each other faster than this, which is more than tWP plus tWH.")},
  {Rule::tADL, at_least("tADL", "last address to first data", kWeRose, kWeRose,
      "The first data word of a program or of EFh must wait after the last address.")},
  {Rule::tWW, at_least("tWW", "WP# change to WE# high", kWpChanged, kWeRose,
      "WP# must be steady before the first command of a program or an erase.")},
  {Rule::tRP, at_least("tRP", "RE# low time", kReFell, kReRose,
      "A read pulse must be wide enough.")},
  {Rule::tREH, at_least("tREH", "RE# high time", kReRose, kReFell,
      "RE# must stay high between two read pulses.")},
  {Rule::tRC, at_least("tRC", "read cycle time", kReFell, kReFell,
      "Read cycles must not follow each other faster than this, which is more than tRP plus tREH.")},
  {Rule::tRR, at_least("tRR", "ready to RE# low", kGotReady, kReFell,
      "The first data read must wait after the chip gets ready; status reads need not.")},
  {Rule::tWHR, at_least("tWHR", "WE# high to RE# low", kWeRose, kReFell,
      "The host must wait between a write cycle and a following read cycle.")},
  {Rule::tRHW, at_least("tRHW", "RE# high to WE# low", kReRose, kWeFell,
      "The host must wait between a read cycle and a following write cycle.")},
  {Rule::tCLR, at_least("tCLR", "CLE low to RE# low", kCleFell, kReFell,
      "CLE must be low before a read.")},
  {Rule::tAR, at_least("tAR", "ALE low to RE# low", kAleFell, kReFell,
      "ALE must be low before a read.")},
  {Rule::tIR, at_least("tIR", "I/O release to RE# low", kIoReleased, kReFell,
      "The host must release I/O before a read.")},
  {Rule::tCCS, at_least("tCCS", "column change to data", kWeRose, {"the data cycle came", we_n.mask() | re_n.mask()},
      "Data must wait after a column change by 05h-E0h or 85h; where tWHR or tADL is longer, that rule is checked instead.")},
  {Rule::tWB, at_least("tWB", "start of an operation to the next command", kWeRose, kWeRose,
      "R/B# and the status may still say ready for this long, so no command should follow sooner.").as_warning()},

  {Rule::bus_contention, kBusContention},
  {Rule::unknown_level, protocol_error("unknown-level",
      "A pin that a cycle samples, and a strobe of the selected chip, must not be X or floating.", 0)},
  {Rule::cle_with_ale, protocol_error("cle-with-ale",
      "CLE and ALE must not both be high when WE# rises.", cle.mask() | ale.mask())},
  {Rule::we_with_re, protocol_error("we-with-re",
      "WE# and RE# must not be low at the same time.", we_n.mask() | re_n.mask())},
  {Rule::latch_in_read, protocol_error("latch-in-read",
      "CLE and ALE must be low in a read cycle; if they only fall late, tCLR or tAR is reported instead.", cle.mask() | ale.mask() | re_n.mask())},

  {Rule::power_up, protocol_error("power-up",
      "The chip accepts no cycle, not even a reset or a status read, until its power-on reset is over.")},
  {Rule::unknown_command, protocol_error("unknown-command",
      "The part accepts only the commands in its table, and ignores any other.")},
  {Rule::command_while_busy, protocol_error("command-while-busy",
      "A busy die accepts only status reads and reset; if only its array is busy, it also continues the cache operation.")},
  {Rule::command_sequence, protocol_error("command-sequence",
      "A confirm command, an address or data must come after the earlier cycles of its command sequence.")},
  {Rule::unfinished_command, protocol_warning("unfinished-command",
      "A sequence that is abandoned before its last cycle does nothing, and a cache read should end with 3Fh.")},
  {Rule::address_cycles, protocol_error("address-cycles",
      "With too few address cycles a command does nothing; surplus ones are ignored, with a warning.")},
  {Rule::address_bits, protocol_warning("address-bits",
      "Address bits that the datasheet marks L should be low; the model ignores them.")},
  {Rule::address_range, protocol_error("address-range",
      "A column must lie inside the page, a row inside the chip, and an ID address among those defined.")},

  {Rule::read_while_busy, protocol_error("read-while-busy",
      "Only the status can be read from a busy die.")},
  {Rule::no_data, protocol_error("no-data",
      "A read cycle must follow a command that gives the chip data to output.")},
  {Rule::read_past_end, protocol_error("read-past-end",
      "Data beyond the end of the page, the unique ID or a feature is undefined.")},
  {Rule::write_past_end, protocol_error("write-past-end",
      "Data beyond the end of the page is lost.")},
  {Rule::resume_mid_page, protocol_warning("resume-mid-page",
      "The datasheet does not say at which column 00h resumes a page that is partly read; 05h-E0h is safe.")},

  {Rule::two_plane, protocol_error("two-plane",
      "The halves of a two-plane operation must be consecutive, on one die, in different planes, with the same page number.")},
  {Rule::interleave, protocol_error("interleave",
      "Interleaved dies must be polled with 78h, and a program must start before the other die's read.")},
  {Rule::die_boundary, protocol_error("die-boundary",
      "A sequential cache read must not run past the last page of a die.")},

  {Rule::NOP, protocol_warning("NOP",
      "A page allows a limited number of partial programs between erases, and a scrambled area only one.")},
  {Rule::page_order, protocol_warning("page-order",
      "The pages of a block should be programmed in ascending order.")},
  {Rule::bad_block, protocol_warning("bad-block",
      "A factory bad block fails every program and erase, and an erase destroys its mark.")},
  {Rule::write_protected, protocol_warning("write-protected",
      "With WP# low a program, an erase or a change of block protection does nothing.", kBusPin.mask() | wp_n.mask())},
  {Rule::block_protected, protocol_warning("protected",
      "A locked block or OTP area cannot be changed, nor can the protection bits once SP is set.")},
  {Rule::aborted, protocol_warning("aborted",
      "A reset, WP# low or a power cut leaves a running program or erase half done.")},
  {Rule::half_done, protocol_warning("half-done",
      "A page whose program or erase was cut short holds no reliable data until it is erased.")},
  {Rule::zero_to_one, kZeroToOne},

  {Rule::feature_address, protocol_warning("feature-address",
      "A feature that the part lacks, or that PT has not enabled, reads 00h and cannot be set.")},
  {Rule::feature_value, protocol_error("feature-value",
      "A feature takes only the values in its table; the model ignores any other.")},
  {Rule::otp_access, protocol_error("otp-access",
      "In OTP mode only the OTP rows exist, and there is no erase, cache, two-plane or 78h command.")},
  {Rule::randomizer, protocol_error("randomizer",
      "The randomizer must be configured only once, before any data is programmed.")},
};
// clang-format on

constexpr auto kRuleInfos = rule_table(kRuleRows);

}  // namespace

std::span<const RuleInfo> rules() { return kRuleInfos; }

void set_limits(Checker& checker, const AcTable& ac) {
  for (const AcParameter& parameter : kAcParameters) {
    for (const RuleRow& row : kRuleRows) {
      if (row.info.name == parameter.symbol) checker.set_limit(row.rule, ac.*parameter.field);
    }
  }
}

}  // namespace veriflash::nand
