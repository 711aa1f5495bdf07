// The five protection command sets: lock register, password, SPB, SPB lock and DPB.
#include <utility>

#include "core/text.hpp"
#include "core/zero_to_one.hpp"
#include "nor/device.hpp"

namespace veriflash::nor {
namespace {

// What is written to a protection bit, and what a status read gives.
constexpr std::uint8_t kBitSet = 0x00;
constexpr std::uint8_t kBitClear = 0x01;

}  // namespace

void Device::enter_set(Mode mode, std::string_view name, const Cycle& cycle) {
  std::string_view obstacle = mode == mode_ ? "" : mode_obstacle();
  if (engine_.suspended()) obstacle = suspend_obstacle();
  if (security_mapped_ && mode != Mode::password && mode != Mode::spb) {
    obstacle = "while the security sector is mapped";
  }
  if (allowed("entering a protection command set", cycle, obstacle)) enter(mode, name, cycle);
}

Reading Device::read_set(std::uint32_t address, bool byte_mode, Time now) const {
  const auto bit = [](bool set, std::uint32_t address_bits) {
    return Reading{set ? kBitSet : kBitClear, Source::command_set, address_bits};
  };
  switch (mode_) {
    case Mode::lock_register:
      return {word_at(protection_.lock_register(), 0), Source::command_set, 0};
    case Mode::password: {
      const std::uint16_t word = protection_.password_mode()
                                     ? 0xFFFF
                                     : word_at(protection_.password(), address & kPasswordBits);
      return {lanes_of(word, address, byte_mode), Source::command_set, kPasswordBits};
    }
    case Mode::spb:
      return bit(protection_.spb(part_.sector_of(address)), sector_bits());
    case Mode::spb_lock:
      return bit(protection_.spb_locked(now), 0);
    default:
      return bit(protection_.dpb(part_.sector_of(address)), sector_bits());
  }
}

/// Whether `cycle` is the first of a command of the present set.
bool Device::begin_in_set(const Cycle& cycle) {
  if (cycle.code() == kProgram) {
    begin(Step::set_data, "program", cycle);
  } else if (cycle.code() == kExit) {
    begin(Step::set_exit_confirm, "exit", cycle);
  } else if (mode_ == Mode::spb && cycle.code() == kEraseSetup) {
    begin(Step::set_erase_confirm, "SPB erase", cycle);
  } else if (mode_ == Mode::password && cycle.is(kWriteToBuffer, kAt0)) {
    begin(Step::password_count, "password unlock", cycle);
  }
  return step_ != Step::first;
}

void Device::write_in_set(const Cycle& cycle) {
  const Step step = std::exchange(step_, Step::first);
  const bool is_data = step == Step::set_data || step == Step::password_data;
  if (!is_data && cycle.code() == kReset) return reset_command(cycle);
  switch (step) {
    case Step::set_data:
      return program_in_set(cycle);
    case Step::set_exit_confirm:
      if (cycle.code() != kExitConfirm) return broken(cycle, "00h");
      return enter(Mode::array, "exit-command-set", cycle);
    case Step::set_erase_confirm:
      if (!cycle.is(kSectorErase, kAt0)) return broken(cycle, kSectorErase, kAt0);
      return engine_.start_spb_erase(spbs_if_free(cycle), cycle.end);
    case Step::password_count:
      if (!cycle.is(kPasswordCount, kAt0)) return broken(cycle, kPasswordCount, kAt0);
      attempt_.fill(0xFF);
      writes_left_ = Protection::kPasswordBytes / cycle.bytes();
      step_ = Step::password_data;
      return;
    case Step::password_data:
      for (std::uint32_t n = 0; n < cycle.bytes(); ++n) {
        attempt_[(cycle.address + n) % Protection::kPasswordBytes] = cycle.data >> 8 * n;
      }
      step_ = --writes_left_ > 0 ? Step::password_data : Step::password_confirm;
      return;
    default:
      if (!cycle.is(kConfirm, kAt0)) return broken(cycle, kConfirm, kAt0);
      return try_password(cycle);
  }
}

/// The cycle after A0h.
void Device::program_in_set(const Cycle& cycle) {
  if (mode_ == Mode::lock_register) return program_lock_register(cycle);
  if (mode_ == Mode::password) return program_password(cycle);

  const bool set = cycle.code() == kBitSet;
  if (mode_ == Mode::dpb) {
    if (!set && cycle.code() != kBitClear) return broken(cycle, "00h or 01h");
    protection_.set_dpb(part_.sector_of(cycle.address), set);
    journal_.add({sequence_began_, cycle.end, set ? "dpb-set" : "dpb-clear", cycle.address});
  } else if (!set) {
    broken(cycle, "00h");
  } else if (mode_ == Mode::spb) {
    program_spb(cycle);
  } else {
    protection_.lock_spbs();
    journal_.add({sequence_began_, cycle.end, "spb-lock-set", std::nullopt});
  }
}

void Device::program_lock_register(const Cycle& cycle) {
  constexpr std::uint8_t kModes = Protection::kSolidMode | Protection::kPasswordMode;
  SparseArray* target = &protection_.lock_register();
  if ((target->get(0) & cycle.code() & kModes) == 0) {
    checker_.report(Rule::lock_register, cycle.end,
                    format("programming {} is aborted: the lock register would choose both solid "
                           "and password mode",
                           hex(cycle.data)));
    target = nullptr;
  }
  open_load("lock-register-program", 0, cycle.bytes(), 0);
  load(cycle, 0);
  program_register(target, cycle);
}

void Device::program_password(const Cycle& cycle) {
  const bool fixed = protection_.password_mode();
  if (fixed) {
    checker_.report(Rule::password, cycle.end, "the password cannot be changed in password mode");
  }
  const std::uint32_t offset = cycle.address % Protection::kPasswordBytes;
  open_load("password-program", offset, cycle.bytes(), offset);
  load(cycle, 0);
  if (!fixed) check_password_bits(cycle);
  program_register(fixed ? nullptr : &protection_.password(), cycle);
}

void Device::check_password_bits(const Cycle& cycle) {
  Protection::Password buffer{};
  const std::span held(buffer.data(), load_.size);
  protection_.password().read(load_.offset, held);
  const auto name = [&](std::size_t n) {
    return format("byte {} of the password", load_.offset + n);
  };
  if (auto message = zero_to_one(held, {load_.bytes.data(), load_.size}, name)) {
    checker_.report(Rule::zero_to_one, cycle.end, std::move(*message));
  }
}

void Device::program_spb(const Cycle& cycle) {
  open_load("spb-program", part_.sector_of(cycle.address), 1, cycle.address);
  load_.bytes[0] = static_cast<std::uint8_t>(~kBitClear);
  load_.last_data = kBitSet;
  program_register(spbs_if_free(cycle), cycle);
}

void Device::program_register(SparseArray* target, const Cycle& cycle) {
  load_.target = target;
  engine_.start_program(load_, target != nullptr ? part_.busy.Twhwh1 : part_.busy.protected_program,
                        cycle.end);
}

SparseArray* Device::spbs_if_free(const Cycle& cycle) {
  if (!protection_.spb_locked(cycle.end)) return &protection_.spbs();
  checker_.report(Rule::spb_locked, cycle.end,
                  format("the SPBs do not change: their lock bit is set, until {}",
                         protection_.password_mode() ? "a password unlock" : "RESET# or power-up"));
  return nullptr;
}

void Device::try_password(const Cycle& cycle) {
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
  journal_.add({sequence_began_, cycle.end, "password-unlock", std::nullopt,
                Protection::kPasswordBytes, refusal.empty() ? "ok" : "failed"});
}

}  // namespace veriflash::nor
