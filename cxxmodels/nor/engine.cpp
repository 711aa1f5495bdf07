#include "nor/engine.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "nor/rules.hpp"

namespace veriflash::nor {
namespace {

Time repeated(Time time, std::size_t count) {
  const auto n = static_cast<std::int64_t>(count);
  return time >= Time::never() / n ? Time::never() : time * n;
}

std::string_view name_of(Engine::Erase kind) {
  if (kind == Engine::Erase::sectors) return "sector-erase";
  return kind == Engine::Erase::chip ? "chip-erase" : "spb-erase";
}

}  // namespace

void Program::open(std::string_view operation, std::uint32_t from, std::uint32_t count,
                   std::uint32_t first_address) {
  name = operation;
  target = nullptr;
  offset = from;
  size = count;
  address = first_address;
  polled_in_place = fails = false;
  length = 0;
  last_data = 0xFF;
  std::fill_n(bytes.begin(), size, 0xFF);
}

void Program::put(const Cycle& cycle, std::uint32_t index) {
  bytes[index] = cycle.code();
  if (!cycle.byte_mode) bytes[index + 1] = cycle.data >> 8;
  length += cycle.bytes();
  last_address = cycle.address;
  last_data = cycle.code();
}

void Engine::Timer::run(Time from, Time duration) {
  total = left = duration;
  ends = from + duration;
  resumed = Time::never();
}

Engine::Engine(Context& context, const Part& part, Cells& cells, Journal& journal)
    : context_(context), part_(part), cells_(cells), journal_(journal), chosen_(part.sectors) {}

std::string_view Engine::activity() const {
  return erasing() ? name_of(erase_kind_) : program_.name;
}

std::string Engine::busy_note() const {
  return format("a {} began at {}", activity(), in_ns(busy_since()));
}

void Engine::enter(Phase phase, Time now) {
  if (!busy()) busy_from_ = now + part_.delays.Tbusy;
  phase_ = phase;
  schedule();
}

void Engine::schedule() {
  if (running()) {
    next_ = std::min(timer().ends, suspend_at_);
  } else if (phase_ == Phase::erase_window && !window_held_) {
    // A write may still begin in the window's last instant.
    next_ = window_opened_ + part_.limits.Tbal + 1_ps;
  } else {
    next_ = Time::never();
  }
}

void Engine::advance(Time now) {
  while (next_ <= now) {
    if (phase_ == Phase::erase_window) {
      close_window(next_ - 1_ps);
    } else if (timer().ends == next_) {
      finish(next_);
    } else {
      pause(next_);
    }
  }
}

Reading Engine::status(std::uint32_t address) const {
  Reading status{.source = Source::status, .address_bits = 0, .toggle_bits = kQ6, .toggling = kQ6};
  if (phase_ == Phase::program_failed || phase_ == Phase::erase_failed) status.value |= kQ5;
  if (!erasing()) {
    status.value |= (~program_.last_data & kQ7) | (phase_ == Phase::buffer_aborted ? kQ1 : 0);
  } else if (erase_kind_ != Erase::spbs) {
    const bool chip = erase_kind_ == Erase::chip;
    if (!chip && phase_ != Phase::erase_window) status.value |= kQ3;
    status.toggle_bits |= kQ2;
    if (chip || erases(part_.sector_of(address))) status.toggling |= kQ2;
  }
  if (!q7_valid_at(address)) status.undefined = kQ7;
  return status;
}

// The notes to Figures 18 and 19.
bool Engine::q7_valid_at(std::uint32_t address) const {
  if (erasing()) return sectors_.empty() || erases(part_.sector_of(address));
  return !program_.polled_in_place || address == program_.last_address;
}

// Programs

void Engine::start_program(const Program& program, BusyTime time, Time now) {
  program_ = program;
  program_timer_.began = now;
  program_timer_.run(
      now,
      context_.duration(program.target != nullptr ? Activity::program : Activity::other, time));
  enter(Phase::programming, now);
}

void Engine::abort_buffer(const Program& program, Time now) {
  program_ = program;
  program_timer_.began = now;
  log_program(now, "aborted");
  enter(Phase::buffer_aborted, now);
}

void Engine::finish_program(Time now) {
  const std::span bytes(program_.bytes.data(), program_.size);
  phase_ = program_.fails ? Phase::program_failed : Phase::idle;
  if (program_.target == nullptr) {
    log_program(now, "protected");
  } else if (program_.fails) {
    cells_.half_program(*program_.target, program_.offset, bytes);
    log_program(now, "failed");
  } else {
    program_.target->program(program_.offset, bytes);
    log_program(now, "ok");
  }
}

void Engine::log_program(Time now, std::string_view outcome) {
  journal_.add(
      {program_timer_.began, now, program_.name, program_.address, program_.length, outcome});
}

// Erases

void Engine::begin_erase(Erase kind, Time now) {
  erase_kind_ = kind;
  erase_timer_.began = now;
  erase_must_fail_ = false;
  window_opened_ = Time::never();
}

void Engine::open_window(std::uint32_t sector, Time now) {
  if (phase_ != Phase::erase_window) {
    begin_erase(Erase::sectors, now);
    first_sector_ = sector;
  }
  window_opened_ = now;
  window_held_ = false;
  enter(Phase::erase_window, now);
}

void Engine::add_sector(std::uint32_t sector) {
  if (!chosen_[sector]) sectors_.push_back(sector);
  chosen_[sector] = true;
}

void Engine::hold_window(bool held) {
  window_held_ = held;
  schedule();
}

void Engine::cancel_window(Time now) {
  log_erase(now, "cancelled");
  clear_sectors();
  enter(Phase::idle, now);
}

void Engine::close_window(Time now) {
  if (sectors_.empty()) {
    // The datasheet counts this time from the command, so the window is part of it.
    const Time time = context_.duration(Activity::other, part_.busy.protected_erase);
    erase_timer_.run(now, std::max(window_opened_ + time - now, 1_ps));
  } else {
    const Time each = context_.duration(Activity::erase, part_.busy.Twhwh2);
    erase_timer_.run(now, repeated(each, sectors_.size()));
  }
  enter(Phase::erasing, now);
}

void Engine::start_chip_erase(Time now) {
  begin_erase(Erase::chip, now);
  erase_timer_.run(now, sectors_.empty()
                            ? context_.duration(Activity::other, part_.busy.protected_erase)
                            : context_.duration(Activity::erase, part_.busy.chip_erase));
  enter(Phase::erasing, now);
}

void Engine::start_spb_erase(SparseArray* spbs, Time now) {
  begin_erase(Erase::spbs, now);
  spbs_ = spbs;
  erase_timer_.run(now, spbs == nullptr
                            ? context_.duration(Activity::other, part_.busy.protected_erase)
                            : context_.duration(Activity::erase, part_.busy.Twhwh2));
  enter(Phase::erasing, now);
}

void Engine::finish_erase(Time now) {
  bool failed = erase_must_fail_;
  for (const std::uint32_t sector : sectors_) {
    const bool fails = cells_.erase_fails(sector) || erase_must_fail_;
    fails ? cells_.half_erase(sector) : cells_.erase(sector);
    if (erase_kind_ == Erase::sectors) log_sector(sector, now, fails ? "failed" : "ok");
    failed |= fails;
  }
  if (erase_kind_ == Erase::spbs) {
    if (spbs_ != nullptr) spbs_->erase(0, spbs_->size());
    log_erase(now, spbs_ != nullptr ? "ok" : "protected");
  } else if (sectors_.empty()) {
    log_erase(now, "protected");
  } else if (erase_kind_ == Erase::chip) {
    log_erase(now, failed ? "failed" : "ok");
  }
  phase_ = failed ? Phase::erase_failed : Phase::idle;
  if (!failed) clear_sectors();
}

void Engine::clear_sectors() {
  for (const std::uint32_t sector : sectors_) chosen_[sector] = false;
  sectors_.clear();
}

void Engine::log_erase(Time now, std::string_view outcome) {
  if (erase_kind_ != Erase::sectors) {
    const std::uint64_t length = sectors_.size() * part_.sector_bytes;
    journal_.add({erase_timer_.began, now, name_of(erase_kind_), std::nullopt, length, outcome});
  } else if (sectors_.empty()) {
    log_sector(first_sector_, now, outcome);
  } else {
    for (const std::uint32_t sector : sectors_) log_sector(sector, now, outcome);
  }
}

void Engine::log_sector(std::uint32_t sector, Time now, std::string_view outcome) {
  journal_.add({erase_timer_.began, now, name_of(Erase::sectors), sector * part_.sector_bytes,
                part_.sector_bytes, outcome});
}

// What programs and erases share

void Engine::finish(Time now) {
  timer().ends = suspend_at_ = Time::never();
  phase_ == Phase::programming ? finish_program(now) : finish_erase(now);
  schedule();
}

void Engine::suspend(Time now) {
  const bool at_once = phase_ == Phase::erase_window;
  if (at_once) close_window(now);
  window_opened_ = Time::never();
  Timer& clock = timer();
  if (clock.ends == Time::never()) return;  // hung
  if (at_once) return pause(now);

  const bool erase = phase_ == Phase::erasing;
  context_.checker.require(erase ? Rule::erase_resume_gap : Rule::program_resume_gap, clock.resumed,
                           now);
  // Suspended this soon, the erase never got going again: it keeps the time left at the resume.
  if (erase && now < clock.resumed + part_.limits.erase_resume_gap && now >= clock.resumed) {
    clock.ends = Time::never();
  }
  suspend_at_ = now + context_.duration(Activity::other, erase ? part_.busy.erase_suspend
                                                               : part_.busy.program_suspend);
  schedule();
}

void Engine::pause(Time now) {
  Timer& clock = timer();
  journal_.add({now, now, erasing() ? "erase-suspend" : "program-suspend", std::nullopt});
  clock.left = clock.remaining(now);
  clock.ends = suspend_at_ = Time::never();
  clock.suspended = true;
  enter(Phase::idle, now);
}

void Engine::resume(Time now) {
  const bool erase = erase_suspended();
  Timer& clock = erase ? erase_timer_ : program_timer_;
  journal_.add({now, now, erase ? "erase-resume" : "program-resume", std::nullopt});
  clock.ends = now + clock.left;
  clock.resumed = now;
  clock.suspended = false;
  enter(erase ? Phase::erasing : Phase::programming, now);
}

void Engine::clear_failure() {
  if (phase_ == Phase::erase_failed) clear_sectors();
  phase_ = Phase::idle;
}

// Reset and power

void Engine::reset(Time now) {
  if (busy() || hung())
    recovered_at_ = now + context_.duration(Activity::reset, part_.busy.Tready1);
  interrupt(now, "RESET#");
}

void Engine::power_off(Time now) {
  interrupt(now, "the loss of power");
  recovered_at_ = Time();
}

void Engine::power_on() {
  if (context_.faults.hangs(Activity::power_up)) recovered_at_ = Time::never();
}

void Engine::interrupt(Time now, std::string_view cause) {
  if (phase_ == Phase::programming || program_suspended()) interrupt_program(now, cause);
  if (phase_ == Phase::erase_window) log_erase(now, "cancelled");
  if (phase_ == Phase::erasing || erase_suspended()) interrupt_erase(now, cause);
  clear_sectors();
  program_timer_ = erase_timer_ = {};
  suspend_at_ = Time::never();
  phase_ = Phase::idle;
  schedule();
}

void Engine::interrupt_program(Time now, std::string_view cause) {
  log_program(now, "aborted");
  if (program_.target == nullptr) return;
  cells_.interrupt_program(*program_.target, program_.offset,
                           {program_.bytes.data(), program_.size});
  const std::string place = cells_.holds(*program_.target)
                                ? "the data from byte " + hex(program_.address)
                                : "its register";
  report_abort(now, cause, program_.name, program_timer_, place + " half programmed");
}

// The sectors take equal turns: those before the present one are erased, those after it untouched.
void Engine::interrupt_erase(Time now, std::string_view cause) {
  log_erase(now, "aborted");
  if (erase_kind_ == Erase::spbs && spbs_ != nullptr) {
    cells_.half_erase_bits(*spbs_);
    report_abort(now, cause, name_of(erase_kind_), erase_timer_, "the SPBs half erased");
  }
  if (sectors_.empty()) return;
  const Time spent = erase_timer_.total - erase_timer_.remaining(now);
  const Time each = std::max(erase_timer_.total / std::ssize(sectors_), 1_ps);
  const std::int64_t present = std::min(spent.ps() / each.ps(), std::ssize(sectors_) - 1);
  for (std::int64_t n = 0; n < present; ++n) cells_.erase(sectors_[n]);
  cells_.half_erase(sectors_[present]);
  // No wave shows which of several sectors its chip had reached.
  const bool known = !context_.recorded || sectors_.size() == 1;
  if (known) cells_.mark_half_erased(sectors_[present]);
  report_abort(now, cause, name_of(erase_kind_), erase_timer_,
               known ? format("sector {} half erased", sectors_[present]) : "a sector half erased");
}

void Engine::report_abort(Time now, std::string_view cause, std::string_view name,
                          const Timer& clock, const std::string& effect) {
  context_.checker.report(Rule::aborted, now,
                          format("{} cuts the {} short, which leaves {}", cause, name, effect),
                          {"it began at " + in_ns(clock.began)});
}

// Recorded waves

void Engine::finish_early(Time now) {
  recovered_at_ = std::min(recovered_at_, now);
  if (phase_ == Phase::erase_window) close_window(now);
  if (running()) suspending() ? pause(now) : finish(now);
}

bool Engine::polled_done(std::uint32_t address, std::uint16_t bus) const {
  if (phase_ == Phase::programming) {
    // In a protection set the chip answers with a status of its own, and not with the data.
    return program_.target == &cells_.array() && address == program_.last_address &&
           ((bus ^ program_.last_data) & kQ7) == 0;
  }
  return erasing() && erases(part_.sector_of(address)) && (bus & kQ7) != 0;
}

void Engine::fail_now(Time now) {
  if (!running()) return;
  (phase_ == Phase::programming ? program_.fails : erase_must_fail_) = true;
  finish(now);
}

}  // namespace veriflash::nor
