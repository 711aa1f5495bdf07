// A shell, and what the glue to a simulator keeps about it.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>

#include "chip/split_bus.hpp"
#include "hdl/plusargs.hpp"
#include "hdl/shell.hpp"

namespace veriflash::hdl {

struct Thread;

/// How the HDL knows a slot. No two are equal, not even in two processes.
using Handle = std::uint64_t;

/// The variables that C++ writes in a shell that was Verilated without --timing.
struct SyncedVariables {
  std::uint64_t* shown = nullptr;  ///< The outputs, as `Slot::to_show` gives them.
  std::uint64_t* wake = nullptr;   ///< A change makes the shell ask for an answer.
  std::uint64_t* stamp = nullptr;  ///< A copy of `Slot::stamp`, which a checkpoint would turn back.
};

struct Slot : Shell {
  using Shell::Shell;

  /// A shell's variables start as zeros, so it holds the ready bit inverted.
  std::uint64_t to_show() const { return answered ^ Answer::kIdle; }
  /// On Verilator the design's context has the time. Other simulators give it with each call.
  Ticks now(Ticks given) const { return clock != nullptr ? clock(context) : given; }
  bool has_pins(std::uint64_t level, std::uint64_t unknown, std::uint64_t lanes) const {
    return level == pins.level && lanes == pins.lanes && unknown == pins.unknown;
  }
  /// A Verilated design may be destroyed without a word, and its context with it.
  bool design_exists() const { return exists == nullptr || exists(scope, handle); }
  /// Call it whenever the chip moves on.
  void advance_stamp() {
    if (synced.stamp == nullptr) return;
    ++stamp;
    ++*synced.stamp;
  }

  std::string path;  ///< The instance's name in its design, without the "#2" of a later design.
  Plusargs plusargs;
  bool joined_design = false;
  std::unique_ptr<SplitBus> split_bus;  ///< If its design has more split shells of its family.
  bool embedded = false;
  std::atomic<bool> closed = false;

  // The registry's.
  Handle handle = 0;
  Thread* thread = nullptr;
  bool retired = false;

  // DPI alone.
  bool checks_done = false;  ///< The checks on the testbench need see no more steps.
  struct {
    std::uint64_t level = 0, unknown = ~std::uint64_t{0}, lanes = 0;
  } pins;  ///< Those of the last step, as the shell packs them.
  /// The outputs that the shell shows, or that its timer is about to show.
  std::uint64_t answered = Answer::kIdle;
  unsigned requests = 0;
  unsigned served = 0;
  Ticks first_timer_end = ~Ticks{0};  ///< 0 once a timer has been seen to end on time.
  bool said_closed = false;

  // Verilator alone. vf_verilator_context.svh has the functions.
  void* scope = nullptr;
  void* context = nullptr;
  Ticks (*clock)(void* context) = nullptr;
  bool (*exists)(void* scope, Handle handle) = nullptr;
  void (*hand_over)(void* from, void* to) = nullptr;
  bool time_has_passed = false;
  SyncedVariables synced;
  std::uint64_t stamp = 0;
  bool awaits_sync = false;  ///< It needs `sync()`, and has neither had it nor said so.
};

}  // namespace veriflash::hdl
