// The process that a simulation runs in: its shells, their plusargs, and its exit status.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "hdl/shell.hpp"

namespace veriflash::hdl {

/// Lets a program of ours stand in for the user's simulator. Shells that open while it is set
/// ignore plusargs, print no closing line, leave the exit status alone, throw `Error` out of
/// `eval()` and `final()` where they would exit, and accept a part narrower than their bus.
struct Embedding {
  std::vector<std::string> options;  ///< Each one "key=value"; they come after OPTIONS.
  std::function<void(const std::string&)> print;  ///< Takes the findings' text, if set.
};

/// Null ends the embedding. The object must outlive the first `eval()` of the design.
void embed(const Embedding* embedding);

/// The chips of all open shells, oldest first.
std::vector<Chip*> chips();

/// `veriflash::sync()` for a caller that knows the time.
void sync_at(Ticks now);

// The rest is for the DPI and VPI glue.

/// Takes "veriflash+KEY=VALUE" or "veriflash+INSTANCE.KEY=VALUE". As with $value$plusargs, the
/// first one for a key counts.
void add_plusarg(const std::string& plusarg);

/// A shell, and what the DPI glue keeps about it.
struct Slot : Shell {
  using Shell::Shell;

  bool embedded = false;
  bool closed = false;
  bool routine = false;  ///< Nothing is left to watch out for at a change of pins.
  /// The outputs that the shell shows, or that its timer is about to show.
  std::uint64_t answered = Answer::kIdle;
  unsigned requests = 0;
  unsigned served = 0;

  // Verilator alone.
  Ticks (*clock)(void* context) = nullptr;
  void* context = nullptr;
  // Without --timing: the shell's variables that `sync()` writes.
  std::uint64_t* shown = nullptr;
  std::uint64_t* wake = nullptr;
};

/// Shells are known to the HDL by number. A place may be null.
inline std::vector<std::unique_ptr<Slot>> slots;

int open_shell(const ShellSpec& spec);
/// Ends a shell's run. Its chip can still be asked, until another design opens a shell.
void close_shell(int id, Ticks now);
/// Ends the runs that are still open, for a process that is about to end.
void close_all_shells();
/// Refuses a plusarg whose instance no shell has. Call it once all shells are open.
void check_plusarg_instances();

/// Handles bad input: prints it and exits with status 2, or rethrows it when embedded.
[[noreturn]] void refuse(const std::exception& error);

/// Runs `action` on behalf of a simulator, which must not see an exception.
template <typename Action>
auto guarded(Action action) -> decltype(action()) {
  try {
    return action();
  } catch (const std::exception& error) {
    refuse(error);
  }
}

}  // namespace veriflash::hdl
