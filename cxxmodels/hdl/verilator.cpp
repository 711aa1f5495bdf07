// What Verilator needs beyond DPI: the context and the lifetime of each design, and `sync()` for
// those that have no timers. vf_verilator.svh calls the C functions.

#include <algorithm>
#include <list>
#include <mutex>

#include "core/text.hpp"
#include "hdl/dpi.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::hdl {
namespace {

/// The C++ object that Verilator has made of a shell, or under --flatten of several.
struct Module {
  const void* address;
  void* context;
  Ticks (*clock)(void* context);
  const Thread* maker;
  std::vector<Handle> handles;  ///< From the first `eval()` on.
};

struct Modules {
  std::mutex mutex;
  std::list<Module> alive;  ///< Oldest first.

  auto find(const void* address) { return std::ranges::find(alive, address, &Module::address); }
};

/// It is never destroyed, since a design that is a global variable outlives other statics.
Modules& modules() {
  static auto* const the_modules = new Modules;
  return *the_modules;
}

/// Ends the run of a shell whose design is being destroyed. Its context may be gone already.
void let_go(Slot& slot) {
  if (slot.embedded) slot.instance().abandon();
  if (slot.awaits_sync && !slot.closed && slot.answer().next != Time::never()) {
    say_sync_is_missing(slot);
  }
  close_shell(slot, 0);
  retire_slot(slot);
  if (slot.embedded) drop_retired_slots();
}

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

void say_sync_is_missing(Slot& slot) {
  for (Slot* other : slot.thread->slots) {
    if (other->context == slot.context) other->awaits_sync = false;
  }
  slot.instance().print(format(
      "veriflash: hint: {}: the chip's outputs are late or stand still, because the design was "
      "built without --timing and veriflash::sync() is never called. Call it before each eval(), "
      "or build with --timing, as cocotb and SystemC need\n",
      slot.instance().name()));
}

[[gnu::flatten]] void sync_at(Ticks now) {
  sync_by([now](const Slot& /*slot*/) { return now; });
}

}  // namespace veriflash::hdl

[[gnu::flatten]] void veriflash::sync() {
  hdl::sync_by([](const hdl::Slot& slot) { return slot.clock(slot.context); });
}

veriflash::Time veriflash::next_deadline() {
  Time next = Time::never();
  for (const hdl::Slot* slot : hdl::calling_thread().slots) {
    if (!slot->closed) next = std::min(next, slot->answer().next);
  }
  return next;
}

extern "C" {

void vf_dpi_module_made(const void* module, void* context, std::uint64_t (*clock)(void*)) {
  using namespace veriflash::hdl;
  const Thread* maker = &calling_thread();
  const std::lock_guard lock(modules().mutex);
  if (modules().find(module) != modules().alive.end()) return;
  modules().alive.push_back({module, context, clock, maker});
}

void* vf_dpi_module_context(const void* module) {
  using namespace veriflash::hdl;
  const std::lock_guard lock(modules().mutex);
  return modules().find(module)->context;
}

/// The variables are null under --timing.
void vf_dpi_module_opened(const void* module, std::uint64_t handle, std::uint64_t* shown,
                          std::uint64_t* wake, std::uint64_t* stamp) {
  using namespace veriflash::hdl;
  Slot& slot = slot_of(handle);
  const std::lock_guard lock(modules().mutex);
  Module& own = *modules().find(module);
  own.handles.push_back(handle);
  slot.clock = own.clock;
  slot.context = own.context;
  slot.synced = {shown, wake, stamp};
  slot.advance_stamp();
  slot.awaits_sync = shown != nullptr && !slot.embedded;
  slot.instance().before_query = [&slot] {
    slot.catch_up(slot.now(0));
    slot.advance_stamp();
  };
}

/// Gives the context that the calling thread should have from now on, in place of `current`.
///
/// Up to 5.048, Verilator destroys a design's scopes through the thread's context, whichever that
/// is, and a shell has a scope. So when the last design of that context goes, perhaps followed by
/// the context itself, the thread passes on to that of its newest design.
void* vf_dpi_module_gone(const void* module, void* current) {
  using namespace veriflash::hdl;
  std::vector<Handle> handles;
  void* next = current;
  {
    const std::lock_guard lock(modules().mutex);
    const auto own = modules().find(module);
    if (own == modules().alive.end()) return current;
    handles = std::move(own->handles);
    const bool was_current = own->context == current;
    modules().alive.erase(own);
    if (was_current && std::ranges::count(modules().alive, current, &Module::context) == 0) {
      for (const Module& other : modules().alive) {
        if (other.maker == this_thread) next = other.context;
      }
    }
  }
  for (const Handle handle : handles) guarded([&] { let_go(slot_of(handle)); });
  return next;
}

/// For Verilator to call before it ends the process with no final blocks.
void vf_dpi_abort(void* /*unused*/) {
  using namespace veriflash::hdl;
  for (Slot* slot : calling_thread().slots) {
    if (slot->closed || !slot->timer_overdue(slot->now(0))) continue;
    slot->instance().print(veriflash::format(
        "veriflash: hint: {}: the C++ loop has skipped a time at which the chip's outputs change. "
        "With --timing it must also evaluate at nextTimeSlot(); or build without --timing, and "
        "call veriflash::sync()\n",
        slot->instance().name()));
    break;
  }
  close_all_shells();
}

}  // extern "C"
