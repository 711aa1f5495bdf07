#include "hdl/registry.hpp"

#include <algorithm>
#include <chrono>
#include <deque>
#include <map>
#include <mutex>

#include "core/text.hpp"

namespace veriflash::hdl {
namespace {

struct Registry {
  std::mutex mutex;
  std::vector<std::unique_ptr<Slot>> slots;
  std::deque<Thread> threads;
  std::map<std::string, unsigned> claims;
  /// It starts at the time of day in nanoseconds, so that another process's handles are not ours.
  Handle serial =
      std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
};

/// It is never destroyed, since a design that is a global variable outlives other statics.
Registry& registry() {
  static auto* const the_registry = new Registry;
  return *the_registry;
}

/// A design that is running hides the chips of those that have ended, and the last of those hides
/// the ones before it. "flash#1" names the first design's chip, which has no number.
std::vector<Slot*> slots_named(const std::string& name, std::vector<Slot*> slots) {
  std::erase_if(slots, [&](const Slot* slot) {
    const std::string& own = slot->instance().name();
    return !names_instance(name, slot->path) &&
           !names_instance(name, own == slot->path ? own + "#1" : own);
  });
  const auto has_ended = [](const Slot* slot) { return slot->closed || !slot->design_exists(); };
  if (!std::ranges::all_of(slots, has_ended)) {
    std::erase_if(slots, has_ended);
  } else if (std::ranges::all_of(slots, [&](Slot* s) { return s->path == slots[0]->path; })) {
    if (!slots.empty()) slots.erase(slots.begin(), slots.end() - 1);
  }
  return slots;
}

void move_slot(Slot& slot, Thread& thread) {
  std::erase(slot.thread->slots, &slot);
  slot.thread = &thread;
  thread.slots.push_back(&slot);
}

}  // namespace

[[gnu::noinline]] Thread& enrol_thread() {
  struct Farewell {
    ~Farewell() {
      const std::lock_guard lock(registry().mutex);
      this_thread->ended = true;
    }
  };
  static thread_local const Farewell farewell;
  const std::lock_guard lock(registry().mutex);
  this_thread = &registry().threads.emplace_back();
  return *this_thread;
}

bool other_threads_run() {
  const std::lock_guard lock(registry().mutex);
  return std::ranges::any_of(registry().threads, [](const Thread& thread) {
    return &thread != this_thread && !thread.ended;
  });
}

Slot& add_slot(std::unique_ptr<Slot> slot) {
  Thread& thread = calling_thread();
  const std::lock_guard lock(registry().mutex);
  const auto entry = std::ranges::find(handle_table, nullptr, &HandleEntry::slot);
  if (entry == handle_table.end()) {
    slot->instance().abandon();
    fail("{} shells exist at once; destroy the designs that have ended", handle_table.size());
  }
  slot->handle = ++registry().serial * handle_table.size() + (entry - handle_table.begin());
  slot->thread = &thread;
  thread.slots.push_back(slot.get());
  entry->slot = slot.get();
  entry->handle.store(slot->handle, std::memory_order_release);
  return *registry().slots.emplace_back(std::move(slot));
}

void adopt_slot(Slot& slot) {
  Thread& thread = calling_thread();
  const std::lock_guard lock(registry().mutex);
  move_slot(slot, thread);
}

void adopt_abandoned_slots() {
  Thread& thread = calling_thread();
  const std::lock_guard lock(registry().mutex);
  for (const auto& slot : registry().slots) {
    if (slot->thread->ended && !slot->design_exists()) move_slot(*slot, thread);
  }
}

bool design_left_outside(const void* context) {
  const std::lock_guard lock(registry().mutex);
  return std::ranges::any_of(registry().slots, [&](const std::unique_ptr<Slot>& slot) {
    return slot->thread->ended && slot->context != context && slot->design_exists();
  });
}

void retire_slot(Slot& slot) {
  const std::lock_guard lock(registry().mutex);
  slot.retired = true;
  entry_for(slot.handle).handle = 0;
}

void drop_retired_slots() {
  const std::lock_guard lock(registry().mutex);
  std::erase_if(registry().slots, [](const std::unique_ptr<Slot>& slot) {
    if (slot->thread != this_thread || !slot->retired) return false;
    std::erase(slot->thread->slots, slot.get());
    entry_for(slot->handle).slot = nullptr;
    return true;
  });
}

SlotsAtExit slots_at_exit() {
  const std::lock_guard lock(registry().mutex);
  // A thread that has no design of its own is running another's, or is waiting for them all.
  const bool takes_all = this_thread == nullptr || this_thread->slots.empty();
  SlotsAtExit found;
  for (const auto& slot : registry().slots) {
    if (takes_all || slot->thread == this_thread || slot->thread->ended) {
      found.idle.push_back(slot.get());
    } else if (!slot->closed) {
      found.running.push_back(slot->instance().name());
    }
  }
  return found;
}

Slot& slot_named(const std::string& name) {
  const Thread& thread = calling_thread();
  const std::lock_guard lock(registry().mutex);
  std::vector<Slot*> slots = thread.slots;
  // A thread whose own designs are gone may ask about another's, such as one that it has joined.
  if (std::ranges::all_of(slots, &Slot::retired)) {
    slots.clear();
    for (const auto& slot : registry().slots) {
      if (thread.slots.empty() || slot->thread == &thread || slot->thread->ended) {
        slots.push_back(slot.get());
      }
    }
  }
  if (slots.empty()) fail("there is no shell yet; shells exist from the first eval() on");
  const std::vector<Slot*> found = slots_named(name, slots);
  if (found.size() == 1) return *found.front();
  std::vector<std::string> names;
  for (const Slot* slot : found.empty() ? slots : found) names.push_back(slot->instance().name());
  fail("{} shell is named {}; there are {}", found.empty() ? "no" : "more than one", quoted(name),
       join(names));
}

std::string claim_name(const std::string& path) {
  const std::lock_guard lock(registry().mutex);
  return numbered(path, ++registry().claims[path]);
}

std::vector<std::string> claimed_paths() {
  const std::lock_guard lock(registry().mutex);
  std::vector<std::string> paths;
  for (const auto& claim : registry().claims) paths.push_back(claim.first);
  return paths;
}

}  // namespace veriflash::hdl
