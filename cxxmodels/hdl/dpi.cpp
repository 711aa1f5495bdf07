// The DPI functions that vf_dpi.svh imports. Only C's own types cross the boundary, so no
// simulator's header is needed.

#include "hdl/dpi.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text.hpp"
#include "hdl/back_door.hpp"

namespace veriflash::hdl {
namespace {

// The flags of an answer, above the outputs. vf_dpi.svh has the same list.
constexpr std::uint64_t kNewsBit = std::uint64_t{1} << 49;
constexpr std::uint64_t kTimerBit = std::uint64_t{1} << 50;

/// Those of the shell that this thread is about to open.
thread_local std::vector<std::string> found_plusargs;

Pins unpacked(std::uint64_t level, std::uint64_t unknown, std::uint64_t lanes) {
  return {level, unknown, static_cast<std::uint16_t>(lanes),
          static_cast<std::uint16_t>(lanes >> 16), static_cast<std::uint16_t>(lanes >> 32)};
}

std::uint64_t answer(Slot& slot, Ticks now) {
  slot.reach(now);
  slot.end_timers(now);
  slot.answered = slot.answer().pins;
  return slot.to_show() | (slot.has_news() ? kNewsBit : 0);
}

std::string mistimed(const Slot& slot) {
  return format(
      "{}: one of its timers did not end on time, so its outputs were late. A C++ loop under "
      "--timing must also evaluate at nextTimeSlot(); or build without --timing, and call "
      "veriflash::sync(). Under --flatten, give all modules one time unit",
      slot.instance().name());
}

[[noreturn, gnu::noinline]] void refuse_mistimed(const Slot& slot) { throw Error(mistimed(slot)); }

/// Pins that C++ drives arrive before a timer that ends at the same tick.
[[gnu::noinline]] void overtake_timer(Slot& slot, Ticks now) {
  if (slot.timer_overdue(now)) refuse_mistimed(slot);
  slot.reach(now);
  slot.answered = slot.answer().pins;
  ++slot.requests;
}

/// Takes pins that have changed.
[[gnu::noinline, gnu::flatten]] int step(Slot& slot, Ticks given, std::uint64_t level,
                                         std::uint64_t unknown, std::uint64_t lanes) {
  slot.pins = {level, unknown, lanes};
  slot.advance_stamp();
  return static_cast<int>(guarded([&] {
    const Ticks now = slot.now(given);
    if (slot.is_due(now)) [[unlikely]] {
      overtake_timer(slot, now);
    }
    slot.step(now, unpacked(level, unknown, lanes));
    const bool stale = slot.answer().pins != slot.answered;
    return slot.requests += (stale || slot.needs_timer() || slot.has_news()) ? 1 : 0;
  }));
}

/// Most calls bring nothing new, and should end here without a stack frame.
int step_if_changed(Slot& slot, Ticks given, std::uint64_t level, std::uint64_t unknown,
                    std::uint64_t lanes) {
  if (slot.has_pins(level, unknown, lanes)) return static_cast<int>(slot.requests);
  return step(slot, given, level, unknown, lanes);
}

/// For the first changes of a run, and for a testbench that does the unusual.
[[gnu::noinline]] int step_with_checks(Slot& slot, Ticks given, std::uint64_t level,
                                       std::uint64_t unknown, std::uint64_t lanes) {
  const bool changed = !slot.has_pins(level, unknown, lanes);
  if (slot.closed) {
    if (!slot.design_exists()) refuse_checkpoint();
    if (changed && !std::exchange(slot.said_closed, true)) {
      slot.instance().print(
          format("veriflash: hint: {}: its pins change after final(), unchecked\n",
                 slot.instance().name()));
    }
    return static_cast<int>(slot.requests);
  }
  guarded([&] {
    const Ticks now = slot.now(given);
    slot.time_has_passed = now != 0;
    if (now != 0) join_design(slot);
    if (changed && slot.checks_bench()) slot.check_bench(now, unpacked(level, unknown, lanes));
    if (slot.awaits_sync && slot.overdue(now)) say_sync_is_missing(slot);
    slot.checks_done = now != 0 && !slot.checks_bench() && !slot.awaits_sync;
  });
  return step_if_changed(slot, given, level, unknown, lanes);
}

/// The calling thread's `sync()` has not reached the shell so far.
[[gnu::noinline]] void change_threads(Slot& slot) {
  adopt_slot(slot);
  const Ticks now = slot.now(0);
  guarded([&] {
    if (!slot.closed && slot.is_due(now)) overtake_timer(slot, now);
  });
}

/// A shell without timers may have been restored from a checkpoint, or handed to another thread.
[[gnu::noinline]] int step_synced(Slot& slot, Ticks given, std::uint64_t level,
                                  std::uint64_t unknown, std::uint64_t lanes, std::uint64_t stamp) {
  if (stamp != slot.stamp) [[unlikely]] {
    refuse_checkpoint();
  }
  if (const Thread* thread = this_thread; thread != slot.thread && thread != nullptr) [[unlikely]] {
    change_threads(slot);
  }
  if (!slot.checks_done) [[unlikely]] {
    return step_with_checks(slot, given, level, unknown, lanes);
  }
  return step_if_changed(slot, given, level, unknown, lanes);
}

/// Delays are in a time unit that the shell cannot always know, so its first one is measured.
[[gnu::noinline]] void check_first_timer(Slot& slot, Ticks now) {
  if (now != std::exchange(slot.first_timer_end, 0)) refuse_mistimed(slot);
}

}  // namespace

void hint_if_mistimed(Slot& slot, Ticks now) {
  if (slot.closed || !slot.timer_overdue(now)) return;
  slot.instance().print(format("veriflash: hint: {}\n", mistimed(slot)));
}

[[gnu::noinline]] void refuse_checkpoint() {
  try {
    fail(
        "this design was restored from a checkpoint, such as Verilator's --savable, and a "
        "checkpoint does not hold the flash chips. To carry a chip's content into another run, use "
        "the options save_state and load_state");
  } catch (const Error& error) {
    refuse(error);
  }
}

}  // namespace veriflash::hdl

using veriflash::hdl::guarded;
using veriflash::hdl::Slot;
using veriflash::hdl::slot_of;
using veriflash::hdl::Ticks;

// NOLINTBEGIN(google-runtime-int): these are the types that DPI prescribes.
extern "C" {

void vf_dpi_plusarg(const char* plusarg) { veriflash::hdl::found_plusargs.emplace_back(plusarg); }

long long vf_dpi_open(const char* instance, const char* family, int bus_bits, int split,
                      const char* part, const char* image, const char* options, int precision,
                      int tracing, int two_state) {
  using namespace veriflash::hdl;
  return static_cast<long long>(guarded([&] {
    return open_shell({instance, family, static_cast<unsigned>(bus_bits), split != 0, part, image,
                       options, std::exchange(found_plusargs, {}), precision, tracing != 0,
                       two_state != 0 ? veriflash::Nets::two_state : veriflash::Nets::four_state})
        .handle;
  }));
}

/// Takes the pins, changed or not. Gives a count that rises whenever the shell must call
/// `vf_dpi_answer`. `stamp` is 0 in a shell that has timers.
int vf_dpi_step(long long handle, long long time, long long level, long long unknown,
                long long lanes, long long stamp) {
  using namespace veriflash::hdl;
  Slot& slot = slot_of(handle);
  if (stamp != 0) return step_synced(slot, time, level, unknown, lanes, stamp);
  if (!slot.checks_done) [[unlikely]] {
    return step_with_checks(slot, time, level, unknown, lanes);
  }
  return step_if_changed(slot, time, level, unknown, lanes);
}

/// Serves the first `requests`. Gives the outputs, and flags that ask for the calls below.
[[gnu::flatten]] long long vf_dpi_answer(long long handle, long long time, int requests) {
  using namespace veriflash::hdl;
  Slot& slot = slot_of(handle);
  if (slot.closed) return 0;
  slot.served = requests;
  return static_cast<long long>(guarded([&] {
    const std::uint64_t bits = answer(slot, slot.now(time));
    return bits | (slot.needs_timer() ? kTimerBit : 0);
  }));
}

/// `tick` is a tick in the shell's time unit. Gives it back, as the power of ten that it must be.
double vf_dpi_allow_timers(long long handle, double tick) {
  const double exact = std::pow(10.0, std::round(std::log10(tick)));
  slot_of(handle).allow_timers(std::llround(1 / exact));
  return exact;
}

/// Gives the ticks of a timer to start, or 0.
long long vf_dpi_timer(long long handle, long long time) {
  Slot& slot = slot_of(handle);
  if (slot.closed) return 0;
  return static_cast<long long>(guarded([&] {
    const Ticks now = slot.now(time);
    const Ticks delay = slot.start_timer(now);
    if (delay != 0) slot.first_timer_end = std::min(slot.first_timer_end, now + delay);
    return delay;
  }));
}

/// `vf_dpi_answer` and `vf_dpi_timer` in one, for a timer that has run out.
[[gnu::flatten]] long long vf_dpi_wake(long long handle, long long time, long long* delay) {
  using namespace veriflash::hdl;
  *delay = 0;
  Slot& slot = slot_of(handle);
  if (slot.closed) return 0;
  return static_cast<long long>(guarded([&] {
    const Ticks now = slot.now(time);
    if (slot.first_timer_end != 0) [[unlikely]] {
      check_first_timer(slot, now);
    }
    // What an edge does is for `vf_dpi_answer` to show, a delta cycle later.
    if (slot.served != slot.requests) return slot.to_show();
    const std::uint64_t bits = answer(slot, now);
    *delay = static_cast<long long>(slot.start_timer(now));
    return bits;
  }));
}

void vf_dpi_sample(long long handle, long long time) {
  guarded([&] {
    if (handle == 0) veriflash::fail("sample(): the shell is not open yet");
    if (Slot& slot = slot_of(handle); !slot.closed) slot.sample(slot.now(time));
  });
}

int vf_dpi_error_count(long long handle) { return slot_of(handle).take_error_count(); }

/// Whether the simulation must end now.
int vf_dpi_stop(long long handle) {
  Slot& slot = slot_of(handle);
  return !slot.embedded && slot.take_stop() ? 1 : 0;
}

/// Gives 0, and nothing else, unless the debug signals have changed. `rule` takes the last broken
/// rule's name as a Verilog string, whose last character is lowest.
int vf_dpi_debug(long long handle, int* command, int* address, int* state, int* busy, int* findings,
                 long long* time, long long* since, std::uint32_t* rule) {
  constexpr std::size_t kRuleWords = 8;
  Slot& slot = slot_of(handle);
  if (!slot.take_debug_change()) return 0;
  *command = slot.debug().command;
  *address = static_cast<int>(slot.debug().address);
  *state = slot.debug().state;
  *busy = slot.debug().busy ? 1 : 0;
  *findings = static_cast<int>(slot.instance().breaches());
  *time = slot.instance().last_time().ps();
  *since = slot.instance().last_since().ps();
  const std::string_view name = slot.instance().last_rule();
  std::fill_n(rule, kRuleWords, 0);
  for (std::size_t i = 0; i < std::min(name.size(), 4 * kRuleWords); ++i) {
    rule[i / 4] |= std::uint32_t{static_cast<std::uint8_t>(name[name.size() - 1 - i])} << i % 4 * 8;
  }
  return 1;
}

const char* vf_dpi_back_door(long long handle, long long time, const char* verb, const char* text,
                             const char* options, long long number, int value, long long* result) {
  static thread_local veriflash::hdl::BackDoorAnswer last;
  last = guarded([&] {
    if (handle == 0) veriflash::fail("{}(): the shell is not open yet", verb);
    Slot& slot = slot_of(handle);
    return back_door(slot, slot.now(time), verb, text, options, number, value);
  });
  *result = static_cast<long long>(last.number);
  return last.text.c_str();
}

void vf_dpi_close(long long handle, long long time) {
  if (handle == 0) return;  // final() without any eval()
  Slot& slot = slot_of(handle);
  if (!slot.design_exists()) veriflash::hdl::refuse_checkpoint();
  // Once a timer has ended on time, a late one only means that the bench moved time on to finish.
  if (slot.first_timer_end != 0) hint_if_mistimed(slot, slot.now(time));
  guarded([&] { close_shell(slot, slot.now(time)); });
  if (slot.hand_over != nullptr) hand_over_context(slot);
}

}  // extern "C"
// NOLINTEND(google-runtime-int)
