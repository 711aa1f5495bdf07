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

// The bits of an answer, above bus, driven and invalid. vf_dpi.svh has the same list.
constexpr std::uint64_t kBusyBit = std::uint64_t{1} << 48;
constexpr std::uint64_t kDebugBit = std::uint64_t{1} << 49;
constexpr std::uint64_t kStopBit = std::uint64_t{1} << 50;

bool sync_was_called = false;

std::uint64_t packed(Outputs out) {
  return out.bus | std::uint64_t{out.driven} << 16 | std::uint64_t{out.invalid} << 32 |
         (out.ready ? 0 : kBusyBit);
}

std::uint64_t answer(Slot& slot, Outputs out) {
  std::uint64_t bits = packed(out);
  if (slot.has_news()) [[unlikely]] {
    if (slot.take_debug_change()) bits |= kDebugBit;
    if (!slot.embedded && slot.take_stop()) bits |= kStopBit;
  }
  return bits;
}

Slot* open_slot(int id) {
  if (static_cast<std::size_t>(id) >= slots.size() || !slots[id]) return nullptr;
  return slots[id]->closed ? nullptr : slots[id].get();
}

Pins unpacked(std::uint64_t level, std::uint64_t unknown, std::uint64_t lanes) {
  return {level, unknown, static_cast<std::uint16_t>(lanes),
          static_cast<std::uint16_t>(lanes >> 16), static_cast<std::uint16_t>(lanes >> 32)};
}

/// Without `sync()`, the outputs would move only when a pin does.
[[gnu::noinline]] void notice_missing_sync(const Slot& slot) {
  sync_was_called = true;
  slot.instance().print(
      "veriflash: hint: this design was built without --timing, so its C++ loop must call "
      "veriflash::sync() before each eval(); until then the chip's outputs are late\n");
}

}  // namespace
}  // namespace veriflash::hdl

using veriflash::hdl::guarded;
using veriflash::hdl::kNoTicks;
using veriflash::hdl::slots;
using veriflash::hdl::Ticks;

[[gnu::flatten]] void veriflash::sync() {
  hdl::sync_was_called = true;
  for (const auto& slot : slots) {
    if (!slot || slot->next_sync == kNoTicks) continue;
    const Ticks now = slot->clock();
    if (now < slot->next_sync) continue;
    guarded([&] { *slot->shown = hdl::packed(slot->step(now)); });
    slot->next_sync = slot->due();
    if (slot->has_news()) ++*slot->wake;
  }
}

veriflash::Time veriflash::next_deadline() {
  Time next = Time::never();
  for (const auto& slot : slots) {
    if (slot && !slot->closed) next = std::min(next, slot->next());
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
  slot.clock = [read = reinterpret_cast<Ticks (*)(void*)>(clock),
                argument = reinterpret_cast<void*>(context)] { return read(argument); };
  slot.shown = reinterpret_cast<std::uint64_t*>(shown);
  slot.wake = reinterpret_cast<std::uint64_t*>(wake);
  // NOLINTEND(performance-no-int-to-ptr)
  slot.instance().before_query = [&slot] { slot.catch_up(slot.clock()); };
  return reinterpret_cast<long long>(+[](void* /*unused*/) { veriflash::hdl::close_all_shells(); });
}

/// Gives the outputs, and in `delay` the ticks of a timer to start, or 0.
[[gnu::flatten]] long long vf_dpi_step(int id, long long now, long long level, long long unknown,
                                       long long lanes, long long longest_delay, long long* delay) {
  using namespace veriflash::hdl;
  *delay = 0;
  Slot* slot = open_slot(id);
  if (slot == nullptr) return 0;
  return static_cast<long long>(guarded([&] {
    if (plusarg_instances_unchecked && now != 0) check_plusarg_instances();
    const std::uint64_t bits = answer(*slot, slot->step(now, unpacked(level, unknown, lanes)));
    if (slot->shown) {
      if (!sync_was_called && static_cast<Ticks>(now) > slot->next_sync) notice_missing_sync(*slot);
      slot->next_sync = slot->due();
    } else if (longest_delay != 0) {
      *delay = static_cast<long long>(slot->timer_to_start(now, longest_delay));
    }
    return bits;
  }));
}

/// The same for a timer that has run out, with the pins as they were.
[[gnu::flatten]] long long vf_dpi_wake(int id, long long now, long long longest_delay,
                                       long long* delay) {
  using namespace veriflash::hdl;
  *delay = 0;
  Slot* slot = open_slot(id);
  if (slot == nullptr) return 0;
  return static_cast<long long>(guarded([&] {
    const std::uint64_t bits = answer(*slot, slot->step(now));
    *delay = static_cast<long long>(slot->timer_to_start(now, longest_delay));
    return bits;
  }));
}

/// `rule` takes the last broken rule's name as a Verilog string, whose last character is lowest.
void vf_dpi_debug(int id, int* command, int* address, int* state, int* busy, int* findings,
                  long long* time, long long* since, std::uint32_t* rule) {
  constexpr std::size_t kRuleWords = 8;
  const veriflash::hdl::Slot& slot = *slots.at(id);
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
}

const char* vf_dpi_back_door(int id, long long now, const char* verb, const char* text,
                             const char* options, long long number, int value, long long* result) {
  static veriflash::hdl::BackDoorAnswer answer;
  answer = guarded(
      [&] { return veriflash::hdl::back_door(id, now, verb, text, options, number, value); });
  *result = static_cast<long long>(answer.number);
  return answer.text.c_str();
}

void vf_dpi_close(int id, long long now) {
  guarded([&] { veriflash::hdl::close_shell(id, now); });
}

}  // extern "C"
// NOLINTEND(google-runtime-int)
