#include "nor/command_sets.hpp"

#include "core/text.hpp"
#include "core/zero_to_one.hpp"

namespace veriflash::nor {

bool CommandSets::begin(Mode mode, const Cycle& cycle) {
  if (cycle.code() == kProgram) {
    sequence_.begin(Step::set_data, "program");
  } else if (cycle.code() == kExit) {
    sequence_.begin(Step::set_exit_confirm, "exit");
  } else if (mode == Mode::spb && cycle.code() == kEraseSetup) {
    sequence_.begin(Step::set_erase_confirm, "SPB erase");
  } else if (mode == Mode::password && cycle.is(kWriteToBuffer, kAt0)) {
    sequence_.begin(Step::password_count, "password unlock");
  }
  return sequence_.step() != Step::first;
}

void CommandSets::write(Mode mode, Step step, const Cycle& cycle) {
  switch (step) {
    case Step::set_data:
      return program(mode, cycle);
    case Step::set_erase_confirm:
      if (!cycle.is(kSectorErase, kAt0)) return sequence_.broken(cycle, kSectorErase, kAt0);
      return engine_.start_spb_erase(spbs_if_free(cycle), cycle.end);
    case Step::password_count:
      if (!cycle.is(kPasswordCount, kAt0)) return sequence_.broken(cycle, kPasswordCount, kAt0);
      attempt_.fill(0xFF);
      writes_left_ = Protection::kPasswordBytes / cycle.bytes();
      return sequence_.expect(Step::password_data);
    case Step::password_data:
      for (std::uint32_t n = 0; n < cycle.bytes(); ++n) {
        attempt_[(cycle.address + n) % Protection::kPasswordBytes] = cycle.data >> 8 * n;
      }
      return sequence_.expect(--writes_left_ > 0 ? Step::password_data : Step::password_confirm);
    default:
      if (!cycle.is(kConfirm, kAt0)) return sequence_.broken(cycle, kConfirm, kAt0);
      return try_password(cycle);
  }
}

/// The cycle after A0h.
void CommandSets::program(Mode mode, const Cycle& cycle) {
  if (mode == Mode::lock_register) return program_lock_register(cycle);
  if (mode == Mode::password) return program_password(cycle);

  const bool set = cycle.code() == Protection::kBitSet;
  if (mode == Mode::dpb) {
    if (!set && cycle.code() != Protection::kBitClear) return sequence_.broken(cycle, "00h or 01h");
    protection_.set_dpb(part_.sector_of(cycle.address), set);
    journal_.add({sequence_.began(), cycle.end, set ? "dpb-set" : "dpb-clear", cycle.address});
  } else if (!set) {
    sequence_.broken(cycle, "00h");
  } else if (mode == Mode::spb) {
    program_spb(cycle);
  } else {
    protection_.lock_spbs();
    journal_.add({sequence_.began(), cycle.end, "spb-lock-set", std::nullopt});
  }
}

void CommandSets::program_lock_register(const Cycle& cycle) {
  constexpr std::uint8_t kModes = Protection::kSolidMode | Protection::kPasswordMode;
  SparseArray* target = &protection_.lock_register();
  if ((target->get(0) & cycle.code() & kModes) == 0) {
    checker_.report(Rule::lock_register, cycle.end,
                    format("programming {} is aborted: the lock register would choose both solid "
                           "and password mode",
                           hex(cycle.data)));
    target = nullptr;
  }
  load_.open("lock-register-program", 0, cycle.bytes(), 0);
  load_.put(cycle, 0);
  start_program(target, cycle.end);
}

void CommandSets::program_password(const Cycle& cycle) {
  const bool fixed = protection_.password_mode();
  if (fixed) {
    checker_.report(Rule::password, cycle.end, "the password cannot be changed in password mode");
  }
  const std::uint32_t offset = cycle.address % Protection::kPasswordBytes;
  load_.open("password-program", offset, cycle.bytes(), offset);
  load_.put(cycle, 0);
  if (!fixed) check_password_bits(cycle.end);
  start_program(fixed ? nullptr : &protection_.password(), cycle.end);
}

void CommandSets::check_password_bits(Time now) {
  Protection::Password buffer{};
  const std::span held(buffer.data(), load_.size);
  protection_.password().read(load_.offset, held);
  const auto name = [&](std::size_t n) {
    return format("byte {} of the password", load_.offset + n);
  };
  if (auto message = zero_to_one(held, {load_.bytes.data(), load_.size}, name)) {
    checker_.report(Rule::zero_to_one, now, std::move(*message));
  }
}

void CommandSets::program_spb(const Cycle& cycle) {
  load_.open("spb-program", part_.sector_of(cycle.address), 1, cycle.address);
  load_.bytes[0] = static_cast<std::uint8_t>(~Protection::kBitClear);
  load_.last_data = Protection::kBitSet;
  start_program(spbs_if_free(cycle), cycle.end);
}

void CommandSets::start_program(SparseArray* target, Time now) {
  load_.target = target;
  engine_.start_program(load_, target != nullptr ? part_.busy.Twhwh1 : part_.busy.protected_program,
                        now);
}

SparseArray* CommandSets::spbs_if_free(const Cycle& cycle) {
  if (!protection_.spb_locked(cycle.end)) return &protection_.spbs();
  checker_.report(Rule::spb_locked, cycle.end,
                  format("the SPBs do not change: their lock bit is set, until {}",
                         protection_.password_mode() ? "a password unlock" : "RESET# or power-up"));
  return nullptr;
}

void CommandSets::try_password(const Cycle& cycle) {
  checker_.require(Rule::password_gap, std::exchange(last_attempt_, cycle.end), cycle.end);
  std::string_view refusal;
  if (!protection_.password_is(attempt_)) refusal = "the password is wrong";
  if (!protection_.password_mode()) refusal = "the chip is not in password mode";
  // A recorded wave shows neither the chip's password nor its mode.
  if (refusal.empty() || context_.recorded) {
    refusal = {};
    protection_.unlock_spbs(cycle.end + part_.limits.password_unlock);
  } else {
    checker_.report(Rule::password, cycle.end, format("the unlock does nothing: {}", refusal));
  }
  journal_.add({sequence_.began(), cycle.end, "password-unlock", std::nullopt,
                Protection::kPasswordBytes, refusal.empty() ? "ok" : "failed"});
}

}  // namespace veriflash::nor
