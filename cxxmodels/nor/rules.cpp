#include "nor/rules.hpp"

#include "core/rule_table.hpp"
#include "core/zero_to_one.hpp"

namespace veriflash::nor {
namespace {

constexpr std::uint64_t kWritePins = ce_n.mask() | we_n.mask();
constexpr std::uint64_t kReadPins = ce_n.mask() | oe_n.mask();
constexpr std::uint64_t kCommandPins = kWritePins | a.mask() | kBusPin.mask();

constexpr Event kAddressChanged{"the address changed", a.mask()};
constexpr Event kDataChanged{"the data changed", kBusPin.mask()};
constexpr Event kWriteBegan{"the write began", kWritePins};
constexpr Event kWriteEnded{"the write ended", kWritePins};
constexpr Event kCommandEnded{"the write ended", kCommandPins};
constexpr Event kReadBegan{"the read began", kReadPins};
constexpr Event kReadAddressed{"the read had its address", kReadPins | a.mask()};
constexpr Event kReadEnded{"the read ended", kReadPins};
constexpr Event kAccessBegan{"the access began", kReadPins | kWritePins};
constexpr Event kCeFell{"CE# fell", ce_n.mask()};
constexpr Event kSelectedToWrite{"CE# fell", kWritePins};
constexpr Event kCeRose{"CE# rose", ce_n.mask()};
constexpr Event kWeFell{"WE# fell", we_n.mask()};
constexpr Event kWeRose{"WE# rose", we_n.mask()};
constexpr Event kOeFell{"OE# fell", oe_n.mask()};
constexpr Event kOeRose{"OE# rose", oe_n.mask()};
constexpr Event kByteFell{"BYTE# fell", byte_n.mask()};
constexpr Event kByteRose{"BYTE# rose", byte_n.mask()};
constexpr Event kResetFell{"RESET# fell", reset_n.mask()};
constexpr Event kResetRose{"RESET# rose", reset_n.mask()};
constexpr Event kReadyRose{"RY/BY# rose", reset_n.mask() | kReadyPin.mask()};
constexpr Event kVccRose{"VCC came on", vcc.mask()};

constexpr RuleInfo command_warning(std::string_view name, std::string_view explanation) {
  return protocol_warning(name, explanation, kCommandPins);
}
constexpr RuleInfo command_error(std::string_view name, std::string_view explanation) {
  return protocol_error(name, explanation, kCommandPins);
}

struct RuleRow {
  Rule rule;
  RuleInfo info;
  Time Limits::*limit = nullptr;
};

// clang-format off
constexpr RuleRow kRows[] = {
  {Rule::Trc, at_least("Trc", "the read cycle", kAddressChanged, kAddressChanged,
     "A read must hold its address this long; only a change within the open page may come sooner."),
   &Limits::Trc},
  {Rule::read_too_short, at_least("read-too-short", "the read", kReadBegan, kReadEnded,
     "A read should last until its data is valid; the limit is the time until Taa, Tce and Toe have all passed.")
     .as_warning()},
  {Rule::Tsrw, at_least("Tsrw", "write end to the read's address", kWriteEnded, kReadAddressed,
     "After a write, the next read's address should wait this long; if the address is unchanged, CE# or OE# should.")
     .as_warning(), &Limits::Tsrw},
  {Rule::Taso, at_least("Taso", "address setup to OE# low", kAddressChanged, kOeFell,
     "A host that polls a toggle bit must have the address valid this long before OE# falls.")
     .as_warning(), &Limits::Taso},
  {Rule::Taht, at_least("Taht", "address hold after a status read", kReadEnded, kAddressChanged,
     "A host that polls a toggle bit must hold the address until CE# or OE# has risen.")
     .as_warning(), &Limits::Taht},
  {Rule::Toeh, at_least("Toeh", "write end to OE# low", kWriteEnded, kOeFell,
     "OE# must stay high to the end of a write, and longer if the next read returns status."),
   &Limits::Toeh_polling},
  {Rule::Telfl, at_most("Telfl", "CE# low to BYTE# low", kCeFell, kByteFell,
     "While CE# is low, BYTE# may fall only within this time after CE# fell.").as_warning(), &Limits::Telfl},
  {Rule::Telfh, at_most("Telfh", "CE# low to BYTE# high", kCeFell, kByteRose,
     "While CE# is low, BYTE# may rise only within this time after CE# fell.").as_warning(), &Limits::Telfh},

  {Rule::Twc, at_least("Twc", "the write cycle", kWriteBegan, kWriteBegan,
     "Writes must begin at least this far apart."), &Limits::Twc},
  {Rule::Tcwc, at_least("Tcwc", "the CE# cycle of a write", kSelectedToWrite, kCeFell,
     "The falls of CE# for two writes must be this far apart; a waiver of Twc covers this too."),
   &Limits::Twc},
  {Rule::Tas, at_least("Tas", "address setup", kAddressChanged, kWriteBegan,
     "The address must be valid when the later of CE# and WE# falls."), &Limits::Tas},
  {Rule::Tah, at_least("Tah", "address hold", kWriteBegan, kAddressChanged,
     "The address, A-1 included, must be held this long after a write begins, even if the write ends sooner."),
   &Limits::Tah},
  {Rule::Tds, at_least("Tds", "data setup", kDataChanged, kWriteEnded,
     "The data must be valid this long before the earlier of CE# and WE# rises."), &Limits::Tds},
  {Rule::Tdh, at_least("Tdh", "data hold", kWriteEnded, kDataChanged,
     "The data must be held until the write has ended."), &Limits::Tdh},
  {Rule::Tcs, at_least("Tcs", "CE# low to WE# low", kCeFell, kWeFell,
     "In a WE#-controlled write, CE# must fall first."), &Limits::Tcs},
  {Rule::Tch, at_least("Tch", "WE# high to CE# high", kWeRose, kCeRose,
     "In a WE#-controlled write, CE# must rise last."), &Limits::Tch},
  {Rule::Tws, at_least("Tws", "WE# low to CE# low", kWeFell, kCeFell,
     "In a CE#-controlled write, WE# must fall first."), &Limits::Tws},
  {Rule::Twh, at_least("Twh", "CE# high to WE# high", kCeRose, kWeRose,
     "In a CE#-controlled write, WE# must rise last."), &Limits::Twh},
  {Rule::Twp, at_least("Twp", "the WE# pulse", kWriteBegan, kWeRose,
     "A write that is ended by WE# must last at least this long."), &Limits::Twp},
  {Rule::Twph, at_least("Twph", "WE# high between writes", kWriteEnded, kWeFell,
     "After a write ends, WE# must wait this long before it begins the next."), &Limits::Twph},
  {Rule::Tcepw, at_least("Tcepw", "the CE# pulse", kWriteBegan, kCeRose,
     "A write that is ended by CE# must last at least this long."), &Limits::Tcepw},
  {Rule::Tcepwh, at_least("Tcepwh", "CE# high between writes", kWriteEnded, kCeFell,
     "After a write ends, CE# must wait this long before it begins the next."), &Limits::Tcepwh},
  {Rule::Toes, at_least("Toes", "OE# high to write start", kOeRose, kWriteBegan,
     "A write needs OE# high, and is ignored if OE# is low all through it."), &Limits::Toes},
  {Rule::Tghwl, at_least("Tghwl", "OE# high to WE# low", kOeRose, kWeFell,
     "OE# must rise before WE# begins a write."), &Limits::Tghwl},
  {Rule::Tghel, at_least("Tghel", "OE# high to CE# low", kOeRose, kCeFell,
     "OE# must rise before CE# begins a write."), &Limits::Tghel},

  {Rule::Tvcs, at_least("Tvcs", "power-up to the first access", kVccRose, kCeFell,
     "The first access, and high voltage on ACC, must wait this long after power-up; this also checks Tvios."),
   &Limits::Tvcs},
  {Rule::Trp1, at_least("Trp1", "the RESET# pulse of a busy chip", kResetFell, kResetRose,
     "RESET# must stay low this long to abort a program or erase."), &Limits::Trp1},
  {Rule::Trp2, at_least("Trp2", "the RESET# pulse", kResetFell, kResetRose,
     "RESET# must stay low this long when the chip is not busy."), &Limits::Trp2},
  {Rule::Trh, at_least("Trh", "RESET# high to read", kResetRose, kReadBegan,
     "The first read must wait this long after RESET# rises."), &Limits::Trh},
  {Rule::Trb1, at_least("Trb1", "RY/BY# high to read", kReadyRose, kReadBegan,
     "After RESET# has aborted an operation, a read must wait until RY/BY# rises."), &Limits::Trb1},
  {Rule::Trb2, at_least("Trb2", "RY/BY# high to write", kReadyRose, kWriteBegan,
     "After RESET# has aborted an operation, a write must wait this long after RY/BY# rises."),
   &Limits::Trb2},
  {Rule::Tready1, at_least("Tready1", "RESET# low to access, of a busy chip", kResetFell,
     kAccessBegan, "A busy chip needs this long from RESET# falling to reach read mode.")},
  {Rule::Tready2, at_least("Tready2", "RESET# low to access", kResetFell, kAccessBegan,
     "An idle chip needs this long from RESET# falling to reach read mode."), &Limits::Tready2},
  {Rule::tDP, at_least("tDP", "deep power down command to access", kCommandEnded, kAccessBegan,
     "The host must not access the chip for this long after B9h."), &Limits::tDP},
  {Rule::tRDP, at_least("tRDP", "release from deep power down to access", kCommandEnded,
     kAccessBegan, "The host must not access the chip for this long after ABh; the main AC table calls it Trdp."),
   &Limits::tRDP},

  {Rule::Tbal, at_most("Tbal", "the gap between sector erase commands", kCommandEnded, kWriteBegan,
     "Each further sector of an erase must be given within this time of the previous one; a later one is not erased."),
   &Limits::Tbal},
  {Rule::erase_resume_gap, at_least("erase-resume-gap", "erase resume to suspend", kCommandEnded,
     kWriteEnded, "An erase that is suspended sooner after a resume has made no progress.")
     .as_warning(), &Limits::erase_resume_gap},
  {Rule::program_resume_gap, at_least("program-resume-gap", "program resume to suspend",
     kCommandEnded, kWriteEnded, "A resumed program must run this long before the next suspend."),
   &Limits::program_resume_gap},
  {Rule::password_gap, at_least("password-gap", "the gap between password unlocks", kCommandEnded,
     kWriteEnded, "Password unlocks must end at least this far apart."), &Limits::password_unlock},

  {Rule::bus_contention, kBusContention},
  {Rule::unknown_level, protocol_error("unknown-level",
     "No pin that a read or write depends on may be X or floating.", kCommandPins)},
  {Rule::write_glitch, protocol_warning("write-glitch",
     "A write pulse shorter than the glitch filter is ignored.", kWritePins)},
  {Rule::write_ignored, protocol_warning("write-ignored",
     "A write does nothing while RESET# or OE# is low.", kWritePins)},

  {Rule::unknown_command, command_warning("unknown-command",
     "A write that is not the start of any command is ignored.")},
  {Rule::broken_sequence, command_warning("broken-sequence",
     "A cycle with the wrong address or data ends an unlock or command sequence.")},
  {Rule::unlock_address, command_warning("unlock-address",
     "In byte mode the second unlock cycle goes to 555h; the model also accepts 554h.")},
  {Rule::word_address_in_byte_mode, command_warning("word-address-in-byte-mode",
     "In byte mode commands go to AAAh, 555h and AAh, counted from A-1.")},
  {Rule::byte_address_in_word_mode, command_warning("byte-address-in-word-mode",
     "In word mode commands go to 555h, 2AAh and 55h, counted from A0.")},
  {Rule::command_not_allowed, command_error("command-not-allowed",
     "A suspend, autoselect, CFI, the security sector and the protection sets forbid some commands.")},
  {Rule::command_set_exit, command_warning("command-set-exit",
     "A protection command set should be exited with 90h and 00h; the model also accepts F0h.")},
  {Rule::stray_command, command_warning("stray-command",
     "A suspend, resume or release from deep power down is ignored if there is nothing to act on.")},
  {Rule::write_while_busy, command_warning("write-while-busy",
     "A busy chip ignores every write except a suspend; after a failed operation it ignores all except F0h.")},
  {Rule::erase_cancelled, command_warning("erase-cancelled",
     "Any write but 30h or B0h in the sector erase window cancels the erase.")},
  {Rule::buffer_abort, command_warning("buffer-abort",
     "A wrong count, sector, page or confirm command aborts a buffer program, and nothing is programmed.")},
  {Rule::abort_reset_required, command_warning("abort-reset-required",
     "After a buffer abort the chip takes only the unlock cycles and F0h, not F0h alone.")},

  {Rule::protected_sector, command_warning("protected-sector",
     "A program or erase leaves a protected sector as it is.")},
  {Rule::suspended_sector, command_error("suspended-sector",
     "A sector whose erase is suspended must not be programmed.")},
  {Rule::spb_locked, command_warning("spb-locked",
     "While the SPB lock bit is set, no SPB can be programmed or erased.")},
  {Rule::lock_register, command_warning("lock-register",
     "The solid and password mode bits cannot both be programmed.")},
  {Rule::password, command_warning("password",
     "An unlock needs password mode and the right password; in that mode the password cannot be changed.")},
  {Rule::undefined_read, protocol_warning("undefined-read",
     "A program-suspended sector gives no valid data, nor does the rest of sector 0 while the security sector is entered.",
     kCommandPins | kReadPins)},
  {Rule::deep_power_down, command_error("deep-power-down",
     "In deep power down the chip gives no data and takes only ABh.")},

  // Only RY/BY# tells a recorded wave whether an operation was still running.
  {Rule::aborted, protocol_warning("aborted",
     "RESET# or a power cut leaves a running or suspended program or erase half done.",
     kCommandPins | kReadyPin.mask())},
  {Rule::half_done, protocol_warning("half-done",
     "Bytes whose program or erase was cut short hold no reliable data until they are erased.",
     kCommandPins | kReadyPin.mask())},
  {Rule::zero_to_one, command_warning(kZeroToOne.name, kZeroToOne.explanation)},
};
// clang-format on

constexpr auto kRules = rule_table(kRows);

}  // namespace

std::span<const RuleInfo> rules() { return kRules; }

void set_limits(Checker& checker, const Part& part) {
  for (const RuleRow& row : kRows) {
    if (row.limit != nullptr) checker.set_limit(row.rule, part.limits.*row.limit);
  }
  checker.set_limit(Rule::read_too_short, part.delays.Tce);
  checker.set_limit(Rule::Tready1, part.busy.Tready1.maximum);
}

}  // namespace veriflash::nor
