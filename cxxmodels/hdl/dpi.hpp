// What the two halves of the DPI glue share: dpi.cpp for every simulator, and verilator.cpp.
#pragma once

#include "hdl/host.hpp"

namespace veriflash::hdl {

/// Exits with status 2, for a shell whose variables come from a simulator's checkpoint.
[[noreturn]] void refuse_checkpoint();

/// Only a checkpoint can hold the handle of a slot that this process does not have.
inline Slot& slot_of(Handle handle) {
  const HandleEntry& entry = entry_for(handle);
  if (entry.handle.load(std::memory_order_acquire) != handle) [[unlikely]] {
    refuse_checkpoint();
  }
  return *entry.slot;
}

/// For the end of a run, in case a timer should have ended before `now`.
void hint_if_mistimed(Slot& slot, Ticks now);

/// For a Verilated shell at its `final()`.
void hand_over_context(const Slot& slot);

}  // namespace veriflash::hdl
