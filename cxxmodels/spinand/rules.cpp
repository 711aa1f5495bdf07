#include "spinand/rules.hpp"

#include "core/rule_table.hpp"
#include "core/zero_to_one.hpp"

namespace veriflash::spinand {
namespace {

constexpr Event kPowerRose{"VCC rose", vcc.mask()};
constexpr Event kPowerFell{"VCC fell", vcc.mask()};
constexpr Event kCsFell{"CS# fell", cs_n.mask()};
constexpr Event kCsRose{"CS# rose", cs_n.mask()};
constexpr Event kSclkRose{"SCLK rose", sclk.mask()};
constexpr Event kSclkFell{"SCLK fell", sclk.mask()};
constexpr Event kDataChanged{"the data changed", kBusPin.mask()};
constexpr Event kHoldFell{"HOLD# fell", kBusPin.mask()};
constexpr Event kHoldRose{"HOLD# rose", kBusPin.mask()};
constexpr Event kWpChanged{"WP# changed", kBusPin.mask()};

struct RuleRow {
  Rule rule;
  RuleInfo info;
};

// clang-format off
constexpr RuleRow kRuleRows[] = {
    {Rule::fC, at_least("fC", "the SCLK period", kSclkRose, kSclkRose,
        "SCLK must not exceed the maximum frequency, which is lower for a continuous read and for the SPI NOR-like 03h.")},
    {Rule::tWH, at_least("tWH", "SCLK high", kSclkRose, kSclkFell,
        "SCLK must stay high this long.")},
    {Rule::tWL, at_least("tWL", "SCLK low", kSclkFell, kSclkRose,
        "SCLK must stay low this long.")},
    {Rule::tSLCH, at_least("tSLCH", "CS# low to SCLK high", kCsFell, kSclkRose,
        "CS# must be low this long before the first rising edge of a frame.")},
    {Rule::tCHSH, at_least("tCHSH", "SCLK high to CS# high", kSclkRose, kCsRose,
        "CS# must stay low this long after the last rising edge of a frame.")},
    {Rule::tSHCH, at_least("tSHCH", "CS# high to SCLK high", kCsRose, kSclkRose,
        "CS# must be high this long before a rising edge that is not meant for the chip.")},
    {Rule::tCHSL, at_least("tCHSL", "SCLK high to CS# low", kSclkRose, kCsFell,
        "CS# must stay high this long after a rising edge that is not meant for the chip.")},
    {Rule::tCS, at_least("tCS", "CS# high", kCsRose, kCsFell,
        "CS# must stay high this long between two frames.")},
    {Rule::tSUDAT, at_least("tSUDAT", "data to SCLK high", kDataChanged, kSclkRose,
        "The lanes that a rising edge samples must be steady this long before it.")},
    {Rule::tHDDAT, at_least("tHDDAT", "SCLK high to data change", kSclkRose, kDataChanged,
        "The lanes that a rising edge samples must stay steady this long after it.")},
    {Rule::tHD, at_least("tHD", "HOLD# low to SCLK high", kHoldFell, kSclkRose,
        "HOLD# must fall this long before the first rising edge of SCLK that the chip is to ignore.")},
    {Rule::tCHHL, at_least("tCHHL", "SCLK high to HOLD# low", kSclkRose, kHoldFell,
        "HOLD# must stay high this long after the last rising edge before a hold.")},
    {Rule::tHC, at_least("tHC", "HOLD# high to SCLK high", kHoldRose, kSclkRose,
        "HOLD# must rise this long before the first rising edge after a hold.")},
    {Rule::tCHHH, at_least("tCHHH", "SCLK high to HOLD# high", kSclkRose, kHoldRose,
        "HOLD# must stay low this long after the last rising edge of SCLK that the chip is to ignore.")},
    {Rule::tWPS, at_least("tWPS", "WP# change to CS# low", kWpChanged, kCsFell,
        "While BPRWD is 1, WP# must be steady this long before a write of register A0h.")},
    {Rule::tWPH, at_least("tWPH", "CS# high to WP# change", kCsRose, kWpChanged,
        "While BPRWD is 1, WP# must stay steady this long after a write of register A0h.")},
    {Rule::tVSL, at_least("tVSL", "power-up to CS# low", kPowerRose, kCsFell,
        "The first frame must wait this long after power-up; power_up=done skips the wait.")},
    {Rule::tPWD, at_least("tPWD", "VCC off", kPowerFell, kPowerRose,
        "The power must stay off this long, or the chip may not initialise.")},
    {Rule::tRST, at_least("tRST", "CS# high after a continuous read to the next command", kCsRose, kCsFell,
        "After a continuous read the chip needs this long for anything but status and feature commands; once CONT is cleared this is a warning.")},
    {Rule::NOP, protocol_warning("NOP",
        "A page should be programmed only a few times between erases.")},
    {Rule::bus_contention, kBusContention},
    {Rule::unknown_level, protocol_error("unknown-level",
        "Within a frame, CS#, SCLK and the bits that the chip uses must be neither X nor floating; WP# and HOLD# may float.")},
    {Rule::hold_low, protocol_warning("hold-low",
        "While QE is 0, a low SIO3 is HOLD#: the chip ignores SCLK, and discards the frame if CS# rises.")},
    {Rule::wp_unstable, protocol_error("wp-unstable",
        "While BPRWD is 1, WP# must not change during a write of register A0h.")},
    {Rule::frame_length, protocol_error("frame-length",
        "CS# must rise right after a command's last byte, and a load must end on a byte boundary.")},
    {Rule::unknown_command, protocol_warning("unknown-command",
        "The chip ignores a frame whose opcode it does not have.")},
    {Rule::quad_disabled, protocol_error("quad-disabled",
        "A command on four lanes needs QE, bit 0 of register B0h.")},
    {Rule::command_while_busy, protocol_error("command-while-busy",
        "While OIP or CRBSY is 1, the chip takes only 0Fh, 05h and FFh.")},
    {Rule::command_sequence, protocol_error("command-sequence",
        "30h, 31h and 3Fh must continue a read that 13h began, with CONT at 0.")},
    {Rule::address_bits, protocol_warning("address-bits",
        "The chip ignores the bits above its highest row, column or block, so an address beyond it wraps.")},
    {Rule::address_range, protocol_error("address-range",
        "A row must lie inside the array, or inside the OTP area while OTPEN is 1; a program or erase beyond it fails, with a warning.")},
    {Rule::reserved_bit, protocol_error("reserved-bit",
        "Reserved bits and undefined registers must stay 0; reading such a register or writing 0 to it is a warning.")},
    {Rule::register_read_only, protocol_warning("register-read-only",
        "The chip ignores a write to the status register, to A0h while SP or WP# protects it, and to 60h without ENPGM.")},
    {Rule::no_write_enable, protocol_warning("no-write-enable",
        "10h, D8h and A1h are ignored unless 06h has set WEL.")},
    {Rule::protected_block, protocol_warning("protected",
        "A program or erase fails in a block that register A0h locks; all blocks are locked at power-up.")},
    {Rule::otp_protected, protocol_warning("otp-protected",
        "The OTP area cannot be erased; its rows 0 and 1, a locked OTP area and locked fuses cannot be programmed.")},
    {Rule::link_table_full, protocol_warning("link-table-full",
        "A1h fails once every bad-block link is used.")},
    {Rule::bad_block, protocol_warning("bad-block",
        "A bad block should be neither programmed nor erased, other than to mark it.")},
    {Rule::aborted, protocol_warning("aborted",
        "A reset cuts a program or erase short.")},
    {Rule::half_done, protocol_warning("half-done",
        "A page whose program or erase was cut short by a reset or a power cut is unreliable until it is erased.")},
    {Rule::read_past_end, protocol_warning("read-past-end",
        "A read of the cache does not wrap, and gives undefined data after the spare area.")},
    {Rule::write_past_end, protocol_warning("write-past-end",
        "Bytes that are loaded after the spare area are dropped.")},
    {Rule::load_discarded, protocol_warning("load-discarded",
        "02h and 32h fill the cache with FFh, which throws away what was loaded and not yet programmed.")},
    {Rule::zero_to_one, kZeroToOne},
    {Rule::cache_undefined, protocol_error("cache-undefined",
        "The cache holds no page after a continuous read; relying on it after a reset or a program is a warning.")},
    {Rule::partial_continuous_read, protocol_warning("partial-continuous-read",
        "A continuous read should end on a page boundary.")},
    {Rule::ecc_segment_reprogrammed, protocol_error("ecc-segment-reprogrammed",
        "With ECC on, a segment and its spare bytes must be programmed at once, since its parity cannot be written twice.")},
    {Rule::ecc_parity_area, protocol_warning("ecc-parity-area",
        "With ECC on, the chip may keep its parity in the last bytes of each segment's spare area.")},
    {Rule::ecc_parity_missing, protocol_warning("ecc-parity-missing",
        "Data that was programmed with ECC off reads as uncorrectable with ECC on.")},
};
// clang-format on

constexpr auto kRuleTable = rule_table(kRuleRows);

}  // namespace

std::span<const RuleInfo> rules() { return kRuleTable; }

}  // namespace veriflash::spinand
