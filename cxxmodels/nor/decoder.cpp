#include "nor/decoder.hpp"

#include "core/text.hpp"

namespace veriflash::nor {

PinsUsed Decoder::pins_used(std::uint8_t code) const {
  switch (sequence_.step()) {
    case Step::program_data:
    case Step::buffer_data:
      return {kAllAddressBits, true};
    case Step::buffer_count:
    case Step::buffer_confirm:
      return {part_.sector_bits()};
    case Step::password_data:
      return {Protection::kPasswordBits, true};
    case Step::set_data:
      if (mode() == Mode::password) return {Protection::kPasswordBits, true};
      if (mode() == Mode::lock_register) return {0, true};
      return {mode() == Mode::spb_lock ? 0 : part_.sector_bits()};
    default:
      break;
  }
  const bool unlocked = sequence_.step() != Step::first;
  switch (code) {
    case kSectorErase:
      if (sequence_.step() == Step::set_erase_confirm) return {kCommandAddressBits};
      return {unlocked || engine_.phase() == Phase::erase_window ? part_.sector_bits() : 0};
    case kWriteToBuffer:
      return {is_command_set(mode()) ? kCommandAddressBits : part_.sector_bits()};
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

bool Decoder::may_get_busy(const Cycle& cycle) const {
  switch (sequence_.step()) {
    case Step::first:
      return cycle.code() == kResume;
    case Step::unlock2:
    case Step::command:
    case Step::erase_unlock1:
    case Step::erase_unlock2:
      return false;
    case Step::buffer_data:
      return !write_path_.in_buffer_page(cycle);
    default:
      return true;
  }
}

void Decoder::write(const Cycle& cycle) {
  // Where a wave lacks RY/BY#, the host may have seen it rise, so its write shows a ready chip.
  const bool assume_ready = checker_.tally(Rule::write_while_busy).muted &&
                            engine_.phase() != Phase::erase_window && cycle.code() != kSuspend;
  if (assume_ready) engine_.finish_early(cycle.start);
  if (engine_.hung()) {
    return sequence_.drop(Rule::write_while_busy, cycle,
                          format("{} is ignored: the chip has not become ready", describe(cycle)));
  }
  sequence_.count(cycle);
  last_address_ = cycle.address;
  if (engine_.busy()) return write_busy(cycle);
  if (read_path_.asleep()) return write_asleep(cycle);
  sequence_.step() == Step::first ? write_first(cycle) : write_next(cycle);
}

void Decoder::write_unknown() {
  sequence_.expect(Step::first);
  sequence_.set_dropping(true);
}

void Decoder::write_asleep(const Cycle& cycle) {
  if (cycle.code() == kWake) {
    last_command_ = kWake;
    sequence_.set_dropping(false);
    return enter(Mode::array, "release-power-down", cycle);
  }
  // A driver may well send its usual reset before it wakes the chip.
  if (!sequence_.dropping()) {
    checker_.warn(Rule::deep_power_down, cycle.end,
                  format("{} is ignored in deep power down", describe(cycle)));
  }
  sequence_.set_dropping(true);
}

void Decoder::write_busy(const Cycle& cycle) {
  const Phase phase = engine_.phase();
  const std::uint8_t code = cycle.code();
  if (phase == Phase::buffer_aborted) return write_aborted(cycle);
  if (phase == Phase::erase_window) return write_in_window(cycle);
  if (phase == Phase::program_failed || phase == Phase::erase_failed) {
    if (code == kReset) return reset_command(cycle);
    // Linux resets with the unlock cycles and F0h.
    if (cycle.is(kUnlock1, kAt555) || cycle.is(kUnlock2, kAt2AA)) return;
    return sequence_.drop(
        Rule::write_while_busy, cycle,
        format("{} is ignored: the {} has failed, and only F0h or RESET# ends that",
               describe(cycle), engine_.activity()));
  }
  if (code == kSuspend) return suspend(cycle);
  if (code == kSectorErase && phase == Phase::erasing && engine_.window_opened() != Time::never() &&
      !engine_.erases(part_.sector_of(cycle.address)) &&
      context_.options.timing != TimingMode::off) {
    return checker_.require_within(Rule::Tbal, engine_.window_opened(), cycle.start);
  }
  sequence_.drop(Rule::write_while_busy, cycle,
                 format("{} is ignored: the chip is busy", describe(cycle)), {engine_.busy_note()});
}

void Decoder::write_in_window(const Cycle& cycle) {
  last_command_ = cycle.code();
  if (cycle.code() == kSuspend) return engine_.suspend(cycle.end);
  if (cycle.code() == kSectorErase) {
    checker_.require_within(Rule::Tbal, engine_.window_opened(), cycle.start);
    return write_path_.erase_sector(cycle);
  }
  // F0h is the documented way to cancel.
  if (cycle.code() != kReset) {
    checker_.report(Rule::erase_cancelled, cycle.end,
                    format("{} inside the sector erase window cancels the erase", describe(cycle)),
                    {engine_.busy_note()});
    sequence_.set_dropping(true);
  }
  engine_.cancel_window(cycle.end);
}

void Decoder::write_aborted(const Cycle& cycle) {
  const Step step = sequence_.take_step();
  if (step == Step::command && cycle.is(kReset, kAt555)) {
    last_command_ = kReset;
    sequence_.set_dropping(false);
    engine_.clear_failure();
    enter(mode(), "buffer-abort-reset", cycle);
  } else if (step == Step::unlock2 && sequence_.is_unlock2(cycle)) {
    sequence_.expect(Step::command);
  } else if (cycle.is(kUnlock1, kAt555)) {
    sequence_.expect(Step::unlock2);
  } else {
    // The rest of the aborted load is not reported, but an attempt at a command is.
    if (cycle.data == kReset || step == Step::command) sequence_.set_dropping(false);
    sequence_.drop(
        Rule::abort_reset_required, cycle,
        format("{} does not end a write buffer abort: that takes AAh to {}, 55h to {}, F0h to {}",
               describe(cycle), hex(cycle.wanted(kAt555)), hex(cycle.wanted(kAt2AA)),
               hex(cycle.wanted(kAt555))),
        {format("the buffer aborted at {}", in_ns(engine_.busy_since()))});
  }
}

void Decoder::write_first(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  const bool after_erase_setup = std::exchange(last_command_, code) == kEraseSetup;
  if (cycle.is(kUnlock1, kAt555)) {
    // An erase unlocks twice, so after a dropped 80h this is the rest of it and no new attempt.
    const bool still_dropping = sequence_.dropping() && after_erase_setup;
    sequence_.begin(Step::unlock2, "unlock");
    return sequence_.set_dropping(still_dropping);
  }
  if (code == kReset) return reset_command(cycle);
  if (is_command_set(mode())) {
    if (!command_sets_.begin(mode(), cycle)) unknown(cycle);
  } else if (cycle.is(kCfiQuery, kAt55)) {
    if (mode() == Mode::autoselect) {
      checker_.warn(Rule::command_not_allowed, cycle.end,
                    "CFI query in autoselect mode, which should be left with F0h first");
    }
    sequence_.set_dropping(false);
    enter(Mode::cfi, "cfi-query", cycle);
  } else if (code == kExitConfirm && mode() == Mode::autoselect) {
    // The security sector's exit begins with the very cycles that enter autoselect.
    protection_.map_security(false);
    enter(Mode::array, "exit-security-sector", cycle);
  } else if (code == kSuspend) {
    suspend(cycle);
  } else if (code == kResume) {
    resume(cycle);
  } else if (code == kWake) {
    sequence_.drop(Rule::stray_command, cycle,
                   "ABh is ignored: the chip is not in deep power down");
  } else if (write_path_.accelerated() && (code == kProgram || code == kWriteToBuffer)) {
    begin_program(cycle);
  } else {
    unknown(cycle);
  }
}

void Decoder::write_next(const Cycle& cycle) {
  const Step step = sequence_.take_step();
  if (step == Step::program_data) return write_path_.program_word(cycle);
  if (step >= Step::buffer_count && step <= Step::buffer_confirm) {
    const bool confirm = step == Step::buffer_confirm && cycle.code() == kConfirm;
    if (confirm && write_path_.in_buffer_sector(cycle)) last_command_ = kConfirm;
    return write_path_.write_buffer(step, cycle);
  }
  const bool is_data = step == Step::set_data || step == Step::password_data;
  if (!is_data && cycle.code() == kReset) return reset_command(cycle);
  if (step <= Step::erase_command) last_command_ = cycle.code();
  switch (step) {
    case Step::unlock2:
    case Step::erase_unlock2:
      if (!sequence_.is_unlock2(cycle)) return sequence_.broken(cycle, kUnlock2, kAt2AA);
      sequence_.set_history_unknown(false);
      return sequence_.expect(step == Step::unlock2 ? Step::command : Step::erase_command);
    case Step::erase_unlock1:
      if (!cycle.is(kUnlock1, kAt555)) return sequence_.broken(cycle, kUnlock1, kAt555);
      return sequence_.expect(Step::erase_unlock2);
    case Step::erase_command:
      if (cycle.code() == kSectorErase) return write_path_.erase_sector(cycle);
      if (cycle.is(kChipErase, kAt555)) return write_path_.erase_chip(cycle);
      if (cycle.code() == kChipErase) return sequence_.broken(cycle, kChipErase, kAt555);
      return sequence_.broken(cycle,
                              format("30h to a sector, or 10h to {}", hex(cycle.wanted(kAt555))));
    case Step::command:
      return write_command(cycle);
    case Step::set_exit_confirm:
      if (cycle.code() != kExitConfirm) return sequence_.broken(cycle, "00h");
      return enter(Mode::array, "exit-command-set", cycle);
    default:
      return command_sets_.write(mode(), step, cycle);
  }
}

/// The cycle after the two unlock cycles. `may_get_busy` counts on none of these starting work.
void Decoder::write_command(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  const auto idle_restriction = [this] {
    return mode_restriction().empty() ? suspend_restriction() : mode_restriction();
  };
  if (code == kWriteToBuffer) return begin_program(cycle);
  if (code == kDeepPowerDown) {
    if (!sequence_.allowed("deep power down", cycle, idle_restriction())) return;
    protection_.map_security(false);
    return enter(Mode::asleep, "deep-power-down", cycle);
  }
  if (!cycle.at(kAt555)) {
    if (sequence_.wrong_width(cycle, kAt555)) return;
    return sequence_.broken(cycle, "a command to " + hex(cycle.wanted(kAt555)));
  }
  switch (code) {
    case kProgram:
      return begin_program(cycle);
    case kEraseSetup:
      sequence_.begin(Step::erase_unlock1, "erase");
      sequence_.allowed("erase", cycle, idle_restriction());
      return;
    case kAutoselect:
      if (is_command_set(mode())) return sequence_.begin(Step::set_exit_confirm, "exit");
      return enter(Mode::autoselect, "autoselect", cycle);
    case kEnterSecurity:
      if (!sequence_.allowed("entering the security sector", cycle, mode_restriction())) return;
      protection_.map_security(true);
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
      return sequence_.drop(
          Rule::unknown_command, cycle,
          format("{} after the unlock cycles is no command of this chip", hex(code)));
  }
}

/// A0h or 25h.
void Decoder::begin_program(const Cycle& cycle) {
  const bool buffer = cycle.code() == kWriteToBuffer;
  sequence_.begin(buffer ? Step::buffer_count : Step::program_data,
                  buffer ? "write buffer" : "program");
  sequence_.allowed(buffer ? "write to buffer" : "program", cycle,
                    engine_.program_suspended() ? suspend_restriction() : mode_restriction());
  if (buffer) write_path_.open_buffer(cycle);
}

void Decoder::suspend(const Cycle& cycle) {
  last_command_ = kSuspend;
  const auto stray = [&](std::string_view why) {
    sequence_.drop(Rule::stray_command, cycle, format("suspend (B0h) is ignored: {}", why));
  };
  if (engine_.program_suspended() || (engine_.erase_suspended() && engine_.busy())) {
    sequence_.allowed("suspend", cycle, suspend_restriction());
  } else if (!engine_.busy()) {
    stray(engine_.erase_suspended() ? "the erase is suspended already"
                                    : "no program or erase is running");
  } else if (engine_.suspending()) {
    stray("a suspend is under way already");
  } else if (is_command_set(mode()) ||
             (engine_.phase() == Phase::erasing && engine_.erase_kind() == Engine::Erase::chip)) {
    sequence_.drop(Rule::write_while_busy, cycle,
                   format("suspend (B0h) is ignored: a {} cannot be suspended", engine_.activity()),
                   {engine_.busy_note()});
  } else {
    engine_.suspend(cycle.end);
  }
}

void Decoder::resume(const Cycle& cycle) {
  if (!engine_.suspended()) {
    return sequence_.drop(Rule::stray_command, cycle,
                          "resume (30h) is ignored: nothing is suspended");
  }
  sequence_.set_dropping(false);
  if (sequence_.allowed("resume", cycle, mode_restriction())) engine_.resume(cycle.end);
}

void Decoder::reset_command(const Cycle& cycle) {
  if (is_command_set(mode())) {
    checker_.report(
        Rule::command_set_exit, cycle.end,
        format("F0h leaves the {} command set, whose exit is 90h and 00h", mode_name(mode())));
  }
  engine_.clear_failure();
  last_command_ = kReset;
  sequence_.set_dropping(false);
  sequence_.set_history_unknown(false);
  enter(Mode::array, "reset", cycle);
}

void Decoder::enter(Mode next, std::string_view name, const Cycle& cycle) {
  read_path_.set_mode(next);
  journal_.add({sequence_.began(), cycle.end, name, std::nullopt});
}

void Decoder::enter_set(Mode set, std::string_view name, const Cycle& cycle) {
  std::string_view restriction = set == mode() ? "" : mode_restriction();
  if (engine_.suspended()) restriction = suspend_restriction();
  if (protection_.security_mapped() && set != Mode::password && set != Mode::spb) {
    restriction = "while the security sector is mapped";
  }
  if (!sequence_.allowed("entering a protection command set", cycle, restriction)) return;
  enter(set, name, cycle);
}

void Decoder::unknown(const Cycle& cycle) {
  const std::uint8_t code = cycle.code();
  if (code == kUnlock1 || (code == kCfiQuery && !is_command_set(mode()))) {
    // These do begin a command, so this is a new attempt and not the rest of an old one.
    sequence_.begin(Step::first, code == kUnlock1 ? "unlock" : "CFI query");
    return sequence_.broken(cycle, code, code == kUnlock1 ? kAt555 : kAt55);
  }
  sequence_.drop(Rule::unknown_command, cycle,
                 format("{} begins no command in {} mode, and is ignored", describe(cycle),
                        mode_name(mode())));
}

std::string_view Decoder::mode_restriction() const {
  if (mode() == Mode::autoselect) return "in autoselect mode, which F0h ends";
  if (mode() == Mode::cfi) return "in CFI mode, which F0h ends";
  return is_command_set(mode()) ? "in a protection command set, which 90h and 00h end" : "";
}

std::string_view Decoder::suspend_restriction() const {
  if (engine_.program_suspended()) return "while a program is suspended";
  return engine_.erase_suspended() ? "while an erase is suspended" : "";
}

}  // namespace veriflash::nor
