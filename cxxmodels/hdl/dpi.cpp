// The DPI functions that vf_dpi.svh imports, and the waking of shells that have no timers.
// Only C's own types cross the boundary, so no simulator's header is needed.

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <utility>

#include "hdl/back_door.hpp"
#include "hdl/host.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::hdl {
namespace {

// The flags of an answer, above the outputs. vf_dpi.svh has the same list.
constexpr std::uint64_t kNewsBit = std::uint64_t{1} << 49;
constexpr std::uint64_t kTimerBit = std::uint64_t{1} << 50;

bool sync_was_called = false;

Pins unpacked(std::uint64_t level, std::uint64_t unknown, std::uint64_t lanes) {
  return {level, unknown, static_cast<std::uint16_t>(lanes),
          static_cast<std::uint16_t>(lanes >> 16), static_cast<std::uint16_t>(lanes >> 32)};
}

Slot* open_slot(int id) {
  Slot* slot = static_cast<std::size_t>(id) < slots.size() ? slots[id].get() : nullptr;
  return slot != nullptr && !slot->closed ? slot : nullptr;
}

std::uint64_t answer(Slot& slot, Ticks now) {
  slot.reach(now);
  slot.end_timers(now);
  slot.answered = slot.answer().pins;
  return slot.answered | (slot.has_news() ? kNewsBit : 0);
}

/// What only the first changes of a run need.
[[gnu::noinline]] void look_around(Slot& slot, Ticks now, const Pins& pins) {
  if (now != 0) check_plusarg_instances();
  if (slot.watchful()) slot.watch(now, pins);
  if (slot.shown != nullptr && !sync_was_called && slot.overdue(now)) {
    sync_was_called = true;
    slot.instance().print(
        "veriflash: hint: this design was built without --timing, so its C++ loop must call "
        "veriflash::sync() before each eval(); until then the chip's outputs are late\n");
  }
  slot.routine = now != 0 && !slot.watchful() && (slot.shown == nullptr || sync_was_called);
}

/// Pins that C++ drives arrive before a timer that ends at the same tick.
[[gnu::noinline]] void overtake_timer(Slot& slot, Ticks now) {
  slot.reach(now);
  slot.answered = slot.answer().pins;
  ++slot.requests;
}

[[gnu::noinline, gnu::flatten]] void bring_up(Slot& slot, Ticks now) {
  guarded([&] { slot.reach(now); });
  *slot.shown = slot.answered = slot.answer().pins;
  if (slot.has_news()) ++*slot.wake;
}

template <typename Clock>
void sync_by(Clock clock) {
  sync_was_called = true;
  for (const auto& slot : slots) {
    // An idle shell's design may be gone, without a call of final().
    if (!slot || slot->shown == nullptr || slot->answer().next == Time::never()) continue;
    const Ticks now = clock(*slot);
    if (guarded([&] { return slot->is_due(now); })) bring_up(*slot, now);
  }
}

}  // namespace

[[gnu::flatten]] void sync_at(Ticks now) {
  sync_by([now](const Slot& /*slot*/) { return now; });
}

}  // namespace veriflash::hdl

using veriflash::hdl::answer;
using veriflash::hdl::guarded;
using veriflash::hdl::open_slot;
using veriflash::hdl::slots;
using veriflash::hdl::Ticks;

[[gnu::flatten]] void veriflash::sync() {
  hdl::sync_by([](const hdl::Slot& slot) { return slot.clock(slot.context); });
}

veriflash::Time veriflash::next_deadline() {
  Time next = Time::never();
  for (const auto& slot : slots) {
    if (slot && !slot->closed) next = std::min(next, slot->answer().next);
  }
  return next;
}

// NOLINTBEGIN(google-runtime-int): these are the types that DPI prescribes.
extern "C" {

void vf_dpi_plusarg(const char* plusarg) { veriflash::hdl::add_plusarg(plusarg); }

int vf_dpi_open(const char* instance, const char* family, int bus_bits, int split, const char* part,
                const char* image, const char* options, int precision, int tracing) {
  return guarded([&] {
    return veriflash::hdl::open_shell({instance, family, static_cast<unsigned>(bus_bits),
                                       split != 0, part, image, options, precision, tracing != 0});
  });
}

/// Verilator alone: the addresses of a function that gives the time, of its argument, and (without
/// --timing) of the variables that `sync()` writes. Gives the address of a function for Verilator
/// to call before it aborts.
long long vf_dpi_connect(int id, long long clock, long long context, long long shown,
                         long long wake) {
  // NOLINTBEGIN(performance-no-int-to-ptr)
  veriflash::hdl::Slot& slot = *slots.at(id);
  slot.clock = reinterpret_cast<Ticks (*)(void*)>(clock);
  slot.context = reinterpret_cast<void*>(context);
  slot.shown = reinterpret_cast<std::uint64_t*>(shown);
  slot.wake = reinterpret_cast<std::uint64_t*>(wake);
  // NOLINTEND(performance-no-int-to-ptr)
  slot.instance().before_query = [&slot] { slot.catch_up(slot.clock(slot.context)); };
  return reinterpret_cast<long long>(+[](void* /*unused*/) { veriflash::hdl::close_all_shells(); });
}

/// Takes the pins. Gives a count that rises whenever the shell must call `vf_dpi_answer`.
[[gnu::flatten]] int vf_dpi_step(int id, long long now, long long level, long long unknown,
                                 long long lanes) {
  using namespace veriflash::hdl;
  Slot* slot = open_slot(id);
  if (slot == nullptr) return 0;
  return static_cast<int>(guarded([&] {
    const veriflash::Pins pins = unpacked(level, unknown, lanes);
    if (!slot->routine) [[unlikely]] {
      look_around(*slot, now, pins);
    }
    if (slot->is_due(now)) [[unlikely]] {
      overtake_timer(*slot, now);
    }
    slot->step(now, pins);
    const bool stale = slot->answer().pins != slot->answered;
    return slot->requests += (stale || slot->needs_timer() || slot->has_news()) ? 1 : 0;
  }));
}

/// Serves the first `requests`. Gives the outputs at `now`, and flags that ask for the calls below.
[[gnu::flatten]] long long vf_dpi_answer(int id, long long now, int requests) {
  auto* slot = open_slot(id);
  if (slot == nullptr) return veriflash::Answer::kIdle;
  slot->served = requests;
  return static_cast<long long>(guarded([&] {
    const std::uint64_t bits = answer(*slot, now);
    return bits | (slot->needs_timer() ? veriflash::hdl::kTimerBit : 0);
  }));
}

/// `vf_dpi_answer` and `vf_dpi_timer` in one, for a timer that has run out.
[[gnu::flatten]] long long vf_dpi_wake(int id, long long now, long long* delay) {
  *delay = 0;
  auto* slot = open_slot(id);
  if (slot == nullptr) return veriflash::Answer::kIdle;
  // What an edge does is for `vf_dpi_answer` to show, a delta cycle later.
  if (slot->served != slot->requests) return static_cast<long long>(slot->answered);
  return static_cast<long long>(guarded([&] {
    const std::uint64_t bits = answer(*slot, now);
    *delay = static_cast<long long>(slot->start_timer(now));
    return bits;
  }));
}

void vf_dpi_allow_timers(int id, long long ticks_per_unit) {
  if (auto* slot = open_slot(id)) slot->allow_timers(ticks_per_unit);
}

/// Gives the ticks of a timer to start, or 0.
long long vf_dpi_timer(int id, long long now) {
  auto* slot = open_slot(id);
  if (slot == nullptr) return 0;
  return static_cast<long long>(guarded([&] { return slot->start_timer(now); }));
}

/// Whether the simulation must end now.
int vf_dpi_stop(int id) {
  auto* slot = open_slot(id);
  return slot != nullptr && !slot->embedded && slot->take_stop() ? 1 : 0;
}

/// Gives 0, and nothing else, unless the debug signals have changed. `rule` takes the last broken
/// rule's name as a Verilog string, whose last character is lowest.
int vf_dpi_debug(int id, int* command, int* address, int* state, int* busy, int* findings,
                 long long* time, long long* since, std::uint32_t* rule) {
  constexpr std::size_t kRuleWords = 8;
  veriflash::hdl::Slot& slot = *slots.at(id);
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

const char* vf_dpi_back_door(int id, long long now, const char* verb, const char* text,
                             const char* options, long long number, int value, long long* result) {
  static veriflash::hdl::BackDoorAnswer last;
  last = guarded(
      [&] { return veriflash::hdl::back_door(id, now, verb, text, options, number, value); });
  *result = static_cast<long long>(last.number);
  return last.text.c_str();
}

void vf_dpi_close(int id, long long now) {
  guarded([&] { veriflash::hdl::close_shell(id, now); });
}

}  // extern "C"
// NOLINTEND(google-runtime-int)
