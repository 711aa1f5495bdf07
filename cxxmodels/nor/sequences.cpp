// Follows write cycles through the sequences of Table 3, and names what breaks one.
#include <utility>

#include "core/text.hpp"
#include "nor/device.hpp"

namespace veriflash::nor {

Needs Device::needs(std::uint8_t code) const {
  switch (step_) {
    case Step::program_data:
    case Step::buffer_data:
      return {kAllAddressBits, true};
    case Step::buffer_count:
    case Step::buffer_confirm:
      return {sector_bits()};
    case Step::password_data:
      return {kPasswordBits, true};
    case Step::set_data:
      if (mode_ == Mode::password) return {kPasswordBits, true};
      if (mode_ == Mode::lock_register) return {0, true};
      return {mode_ == Mode::spb_lock ? 0 : sector_bits()};
    default:
      break;
  }
  const bool unlocked = step_ != Step::first;
  switch (code) {
    case kSectorErase:
      if (step_ == Step::set_erase_confirm) return {kCommandAddressBits};
      return {unlocked || engine_.phase() == Phase::erase_window ? sector_bits() : 0};
    case kWriteToBuffer:
      return {in_command_set() ? kCommandAddressBits : sector_bits()};
    case kProgram:
    case kEraseSetup:
    case kExit:
      return {unlocked ? kCommandAddressBits : 0};
    case kReset:
      return {unlocked && engine_.busy() ? kCommandAddressBits : 0};
    case kExitConfirm:
    case kSuspend:
    case kDeepPowerDown:
    case kWake:
      return {0};
    default:
      return {kCommandAddressBits};
  }
}

bool Device::may_get_busy(const Cycle& cycle) const {
  switch (step_) {
    case Step::first:
      return cycle.code() == kResume;
    case Step::unlock2:
    case Step::command:
    case Step::erase_unlock1:
    case Step::erase_unlock2:
      return false;
    case Step::buffer_data:
      return load_.length == 0 || cycle.address - load_.offset >= load_.size;
    default:
      return true;
  }
}

void Device::write(const Cycle& cycle) {
  // Where a wave lacks RY/BY#, the host may have seen it rise.
  if (checker_.tally(Rule::write_while_busy).muted && engine_.phase() != Phase::erase_window &&
      cycle.code() != kSuspend) {
    engine_.hurry(cycle.start);
  }
  if (engine_.hung()) {
    return lose(Rule::write_while_busy, cycle,
                format("{} is ignored: the chip has not become ready", describe(cycle)));
  }
  if (step_ == Step::first) {
    sequence_began_ = cycle.start;
    cycles_ = 0;
    refused_ = false;
  }
  ++cycles_;
  last_address_ = cycle.address;
  if (engine_.busy()) return write_busy(cycle);
  if (asleep()) return write_asleep(cycle);
  step_ == Step::first ? write_first(cycle) : write_next(cycle);
}

void Device::lose_write() {
  step_ = Step::first;
  lost_ = true;
}

void Device::write_asleep(const Cycle& cycle) {
  if (cycle.code() == kWake) {
    last_command_ = kWake;
    lost_ = false;
    return enter(Mode::array, "release-power-down", cycle);
  }
  // A driver may well send its usual reset before it wakes the chip.
  if (!lost_) {
    checker_.warn(Rule::deep_power_down, cycle.end,
                  format("{} is ignored in deep power down", describe(cycle)));
  }
  lost_ = true;
}

void Device::write_busy(const Cycle& cycle) {
  const Phase phase = engine_.phase();
  const std::uint8_t code = cycle.code();
  if (phase == Phase::buffer_aborted) return write_aborted(cycle);
  if (phase == Phase::erase_window) return write_in_window(cycle);
  if (phase == Phase::program_failed || phase == Phase::erase_failed) {
    if (code == kReset) return reset_command(cycle);
    // Linux resets with the unlock cycles and F0h.
    if (cycle.is(kUnlock1, kAt555) || cycle.is(kUnlock2, kAt2AA)) return;
    return lose(Rule::write_while_busy, cycle,
                format("{} is ignored: the {} has failed, and only F0h or RESET# ends that",
                       describe(cycle), engine_.activity()));
  }
  if (code == kSuspend) return suspend(cycle);
  if (code == kSectorErase && phase == Phase::erasing && engine_.window_opened() != Time::never() &&
      !engine_.erases(part_.sector_of(cycle.address)) &&
      context_.options.timing != TimingMode::off) {
    return checker_.require_within(Rule::Tbal, engine_.window_opened(), cycle.start);
  }
  lose(Rule::write_while_busy, cycle, format("{} is ignored: the chip is busy", describe(cycle)),
       {busy_note()});
}

std::string Device::busy_note() const {
  return format("a {} began at {}", engine_.activity(), in_ns(engine_.busy_since()));
}

void Device::write_aborted(const Cycle& cycle) {
  const Step step = std::exchange(step_, Step::first);
  if (step == Step::command && cycle.is(kReset, kAt555)) {
    last_command_ = kReset;
    lost_ = false;
    engine_.dismiss();
    enter(mode_, "buffer-abort-reset", cycle);
  } else if (step == Step::unlock2 && is_unlock2(cycle)) {
    step_ = Step::command;
  } else if (cycle.is(kUnlock1, kAt555)) {
    step_ = Step::unlock2;
  } else {
    // What is left of the aborted load is no news, but an attempt at a command is.
    if (cycle.data == kReset || step == Step::command) lost_ = false;
    lose(Rule::abort_reset_required, cycle,
         format("{} does not end a write buffer abort: that takes AAh to {}, 55h to {}, F0h to {}",
                describe(cycle), hex(cycle.wanted(kAt555)), hex(cycle.wanted(kAt2AA)),
                hex(cycle.wanted(kAt555))),
         {format("the buffer aborted at {}", in_ns(engine_.busy_since()))});
  }
}

void Device::write_first(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  const bool after_erase_setup = std::exchange(last_command_, code) == kEraseSetup;
  if (cycle.is(kUnlock1, kAt555)) {
    // An erase unlocks twice, so after a dropped 80h this is the rest of it and no new attempt.
    const bool still_lost = lost_ && after_erase_setup;
    begin(Step::unlock2, "unlock", cycle);
    lost_ = still_lost;
    return;
  }
  if (code == kReset) return reset_command(cycle);
  if (in_command_set()) {
    if (!begin_in_set(cycle)) unknown(cycle);
  } else if (cycle.is(kCfiQuery, kAt55)) {
    if (mode_ == Mode::autoselect) {
      checker_.warn(Rule::command_not_allowed, cycle.end,
                    "CFI query in autoselect mode, which should be left with F0h first");
    }
    lost_ = false;
    enter(Mode::cfi, "cfi-query", cycle);
  } else if (code == kExitConfirm && mode_ == Mode::autoselect) {
    // The security sector's exit begins with the very cycles that enter autoselect.
    security_mapped_ = false;
    enter(Mode::array, "exit-security-sector", cycle);
  } else if (code == kSuspend) {
    suspend(cycle);
  } else if (code == kResume) {
    resume(cycle);
  } else if (code == kWake) {
    lose(Rule::stray_command, cycle, "ABh is ignored: the chip is not in deep power down");
  } else if (acc_ && code == kProgram) {
    begin_program(cycle);
  } else if (acc_ && code == kWriteToBuffer) {
    begin_buffer(cycle);
  } else {
    unknown(cycle);
  }
}

void Device::write_next(const Cycle& cycle) {
  if (step_ >= Step::set_data) return write_in_set(cycle);
  if (step_ >= Step::buffer_count) return write_buffer(cycle);
  const Step step = std::exchange(step_, Step::first);
  if (step == Step::program_data) {
    open_load(cycle.byte_mode ? "byte-program" : "word-program", cycle.address, cycle.bytes(),
              cycle.address);
    load(cycle, 0);
    return program_array(cycle, acc_ ? part_.busy.acc_word_program : part_.busy.Twhwh1);
  }
  last_command_ = cycle.code();
  if (cycle.code() == kReset) return reset_command(cycle);
  switch (step) {
    case Step::unlock2:
    case Step::erase_unlock2:
      if (!is_unlock2(cycle)) return broken(cycle, kUnlock2, kAt2AA);
      adrift_ = false;
      step_ = step == Step::unlock2 ? Step::command : Step::erase_command;
      return;
    case Step::erase_unlock1:
      if (!cycle.is(kUnlock1, kAt555)) return broken(cycle, kUnlock1, kAt555);
      step_ = Step::erase_unlock2;
      return;
    case Step::erase_command:
      if (cycle.code() == kSectorErase) return erase_sector(cycle);
      if (cycle.is(kChipErase, kAt555)) return erase_chip(cycle);
      if (cycle.code() == kChipErase) return broken(cycle, kChipErase, kAt555);
      return broken(cycle, format("30h to a sector, or 10h to {}", hex(cycle.wanted(kAt555))));
    default:
      return write_command(cycle);
  }
}

/// The cycle after the two unlock cycles. `may_get_busy` counts on none of these starting work.
void Device::write_command(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  const auto idle_obstacle = [this] {
    return mode_obstacle().empty() ? suspend_obstacle() : mode_obstacle();
  };
  if (code == kWriteToBuffer) return begin_buffer(cycle);
  if (code == kDeepPowerDown) {
    if (!allowed("deep power down", cycle, idle_obstacle())) return;
    security_mapped_ = false;
    return enter(Mode::asleep, "deep-power-down", cycle);
  }
  if (!cycle.at(kAt555)) {
    if (!wrong_width(cycle, kAt555)) broken(cycle, "a command to " + hex(cycle.wanted(kAt555)));
    return;
  }
  switch (code) {
    case kProgram:
      return begin_program(cycle);
    case kEraseSetup:
      begin(Step::erase_unlock1, "erase", cycle);
      allowed("erase", cycle, idle_obstacle());
      return;
    case kAutoselect:
      if (in_command_set()) return begin(Step::set_exit_confirm, "exit", cycle);
      return enter(Mode::autoselect, "autoselect", cycle);
    case kEnterSecurity:
      if (!allowed("entering the security sector", cycle, mode_obstacle())) return;
      security_mapped_ = true;
      return enter(Mode::array, "enter-security-sector", cycle);
    case kEnterLockRegister:
      return enter_set(Mode::lock_register, "enter-lock-register", cycle);
    case kEnterPassword:
      return enter_set(Mode::password, "enter-password", cycle);
    case kEnterSpb:
      return enter_set(Mode::spb, "enter-spb", cycle);
    case kEnterSpbLock:
      return enter_set(Mode::spb_lock, "enter-spb-lock", cycle);
    case kEnterDpb:
      return enter_set(Mode::dpb, "enter-dpb", cycle);
    default:
      return lose(Rule::unknown_command, cycle,
                  format("{} after the unlock cycles is no command of this chip", hex(code)));
  }
}

void Device::reset_command(const Cycle& cycle) {
  if (in_command_set()) {
    checker_.report(
        Rule::command_set_exit, cycle.end,
        format("F0h leaves the {} command set, whose exit is 90h and 00h", mode_name()));
  }
  engine_.dismiss();
  last_command_ = kReset;
  lost_ = adrift_ = false;
  enter(Mode::array, "reset", cycle);
}

void Device::begin(Step step, std::string_view name, const Cycle& cycle) {
  step_ = step;
  sequence_ = name;
  last_command_ = cycle.code();
  lost_ = false;
}

bool Device::is_unlock2(const Cycle& cycle) {
  if (cycle.is(kUnlock2, kAt2AA)) return true;
  // U-Boot may double the word address 2AAh.
  if (!cycle.byte_mode || !cycle.is(kUnlock2, {0, kAt2AA.word_mode * 2})) return false;
  checker_.report(Rule::unlock_address, cycle.end,
                  "the second unlock cycle goes to 554h, where byte mode has 555h");
  return true;
}

std::string_view Device::mode_obstacle() const {
  if (mode_ == Mode::autoselect) return "in autoselect mode, which F0h ends";
  if (mode_ == Mode::cfi) return "in CFI mode, which F0h ends";
  return in_command_set() ? "in a protection command set, which 90h and 00h end" : "";
}

std::string_view Device::suspend_obstacle() const {
  if (engine_.program_suspended()) return "while a program is suspended";
  return engine_.erase_suspended() ? "while an erase is suspended" : "";
}

bool Device::allowed(std::string_view name, const Cycle& cycle, std::string_view obstacle) {
  if (obstacle.empty()) return true;
  checker_.report(Rule::command_not_allowed, cycle.end,
                  format("{} ({}) is not allowed {}", name, hex(cycle.code()), obstacle));
  refused_ = lost_ = true;
  return false;
}

void Device::unknown(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  if (code == kUnlock1 || (code == kCfiQuery && !in_command_set())) {
    // These do begin a command, so this is a new attempt and not the rest of an old one.
    lost_ = false;
    sequence_ = code == kUnlock1 ? "unlock" : "CFI query";
    return broken(cycle, code, code == kUnlock1 ? kAt555 : kAt55);
  }
  lose(Rule::unknown_command, cycle,
       format("{} begins no command in {} mode, and is ignored", describe(cycle), mode_name()));
}

void Device::broken(const Cycle& cycle, std::uint8_t code, CommandAddress place) {
  if (cycle.code() == code && wrong_width(cycle, place)) return;
  broken(cycle, hex(code) + " to " + hex(cycle.wanted(place)));
}

void Device::broken(const Cycle& cycle, const std::string& expected) {
  std::vector<std::string> notes;
  if (cycles_ > 1) notes.push_back("the sequence began at " + in_ns(sequence_began_));
  lose(Rule::broken_sequence, cycle,
       format("cycle {} of the {} sequence is {}, but must be {}", cycles_, sequence_,
              describe(cycle), expected),
       std::move(notes));
}

/// Reports a cycle that has the address which the other bus width would need.
bool Device::wrong_width(const Cycle& cycle, CommandAddress place) {
  const std::uint32_t other = cycle.byte_mode ? place.word_mode : place.byte_mode;
  if ((cycle.bus_address() & kCommandAddressBits) != other) return false;
  lose(cycle.byte_mode ? Rule::word_address_in_byte_mode : Rule::byte_address_in_word_mode, cycle,
       format("{} has the address for {} mode, but BYTE# is {}: it must go to {}", describe(cycle),
              cycle.byte_mode ? "word" : "byte", cycle.byte_mode ? "low" : "high",
              hex(cycle.wanted(place))));
  return true;
}

/// Drops a write. Only the first of a run of dropped writes is a finding.
void Device::lose(Rule rule, const Cycle& cycle, std::string message,
                  std::vector<std::string> notes) {
  if (!lost_ && !adrift_) checker_.report(rule, cycle.end, std::move(message), std::move(notes));
  journal_.add({cycle.start, cycle.end, "write", cycle.address, cycle.bytes(), "ignored"});
  lost_ = true;
}

}  // namespace veriflash::nor
