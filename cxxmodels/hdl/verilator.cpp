// What Verilator needs beyond DPI: the context of each design, and `sync()` for those that have no
// timers. vf_verilator.svh calls the C functions.

#include <algorithm>

#include "hdl/dpi.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::hdl {
namespace {

[[gnu::noinline, gnu::flatten]] void bring_up(Slot& slot, Ticks now) {
  guarded([&] { slot.reach(now); });
  slot.answered = slot.answer().pins;
  slot.advance_stamp();
  *slot.synced.shown = slot.to_show();
  if (slot.has_news()) ++*slot.synced.wake;
}

template <typename Clock>
void sync_by(Clock clock) {
  for (Slot* slot : calling_thread().slots) {
    slot->awaits_sync = false;
    if (slot->synced.shown == nullptr || slot->answer().next == Time::never()) continue;
    const Ticks now = clock(*slot);
    if (guarded([&] { return slot->is_due(now); })) bring_up(*slot, now);
  }
}

}  // namespace

/// Up to 5.048, Verilator destroys a design's scopes through the thread's context, whichever that
/// is, and a shell has a scope. This design's context may be destroyed next, so while a design of
/// another context exists, the thread moves on: to that one if it still runs, else to the default.
void hand_over_context(const Slot& slot) {
  bool needed = design_left_outside(slot.context);
  void* next = nullptr;
  for (const Slot* other : calling_thread().slots) {
    if (other->retired || !other->design_exists()) continue;
    if (other->context == slot.context) {
      if (!other->closed) return;
    } else {
      needed = true;
      if (!other->closed) next = other->context;
    }
  }
  if (needed) slot.hand_over(slot.context, next);
}

[[gnu::flatten]] void sync_at(Ticks now) {
  sync_by([now](const Slot& /*slot*/) { return now; });
}

}  // namespace veriflash::hdl

void veriflash::sync() {
  const auto is_left_open = [](const hdl::Slot* s) { return !s->closed && !s->design_exists(); };
  if (std::ranges::any_of(hdl::calling_thread().slots, is_left_open)) {
    hdl::guarded(hdl::close_destroyed_shells);
  }
  hdl::sync_by([](const hdl::Slot& slot) { return slot.now(0); });
}

veriflash::Time veriflash::next_deadline() {
  Time next = Time::never();
  for (const hdl::Slot* slot : hdl::calling_thread().slots) {
    if (slot->closed || slot->answer().next >= next) continue;
    if (slot->embedded || slot->design_exists()) next = slot->answer().next;
  }
  return next;
}

extern "C" {

void vf_dpi_tie(std::uint64_t handle, void* scope, void* context, std::uint64_t (*clock)(void*),
                bool (*exists)(void*, std::uint64_t), void (*hand_over)(void*, void*)) {
  veriflash::hdl::Slot& slot = veriflash::hdl::slot_of(handle);
  slot.scope = scope;
  slot.context = context;
  slot.clock = clock;
  slot.exists = exists;
  slot.hand_over = hand_over;
  slot.instance().before_query = [&slot] {
    if (!slot.design_exists()) return;
    slot.catch_up(slot.now(0));
    slot.advance_stamp();
  };
}

/// For a shell without timers.
void vf_dpi_tie_variables(std::uint64_t handle, std::uint64_t* shown, std::uint64_t* wake,
                          std::uint64_t* stamp) {
  veriflash::hdl::Slot& slot = veriflash::hdl::slot_of(handle);
  slot.synced = {shown, wake, stamp};
  slot.advance_stamp();
  slot.awaits_sync = !slot.embedded;
}

/// For Verilator to call before it ends the process with no final blocks.
void vf_dpi_abort(void* /*unused*/) {
  using namespace veriflash::hdl;
  for (Slot* slot : calling_thread().slots) {
    if (slot->design_exists()) hint_if_mistimed(*slot, slot->now(0));
  }
  close_all_shells();
}

}  // extern "C"
