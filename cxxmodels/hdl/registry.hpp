// The slots of a process: by handle, by name, and by the thread that runs their design.
//
// Any thread may call these functions. A slot itself is only ever used by the thread that evaluates
// its design, so it has no lock.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "hdl/slot.hpp"

namespace veriflash::hdl {

struct Thread {
  std::vector<Slot*> slots;  ///< Oldest first.
  bool ended = false;
};

/// Null until `calling_thread()`, and so always in the workers of Verilator's --threads.
inline constinit thread_local Thread* this_thread = nullptr;

Thread& enrol_thread();
inline Thread& calling_thread() { return this_thread != nullptr ? *this_thread : enrol_thread(); }
/// Whether another thread that has called `calling_thread()` has not ended.
bool other_threads_run();

/// Gives the slot a handle, and makes it the calling thread's.
Slot& add_slot(std::unique_ptr<Slot> slot);
/// For a design that has been handed to the calling thread.
void adopt_slot(Slot& slot);
/// Adopts the slots of ended threads whose designs are destroyed.
void adopt_abandoned_slots();
/// Whether an ended thread has left a design behind that is not in `context`.
bool design_left_outside(const void* context);
/// For a slot whose design is destroyed. Its chip can still be asked until `drop_retired_slots`.
void retire_slot(Slot& slot);
/// Those of the calling thread.
void drop_retired_slots();

struct SlotsAtExit {
  std::vector<Slot*> idle;           ///< Those that the caller may close, oldest first.
  std::vector<std::string> running;  ///< The names of the open ones that it may not.
};
SlotsAtExit slots_at_exit();

/// The slot for `veriflash::find_chip`.
Slot& slot_named(const std::string& name);
/// `path` for the first shell there, and "path#2" and so on for those of later designs.
std::string claim_name(const std::string& path);
/// Every path that has been claimed.
std::vector<std::string> claimed_paths();

/// A handle's lowest bits index this table, so that a look-up needs no lock.
struct HandleEntry {
  std::atomic<Handle> handle = 0;
  Slot* slot = nullptr;
};
inline constinit std::array<HandleEntry, 1 << 16> handle_table;

inline HandleEntry& entry_for(Handle handle) { return handle_table[handle % handle_table.size()]; }

}  // namespace veriflash::hdl
