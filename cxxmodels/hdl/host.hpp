// The process that a simulation runs in: it opens and closes the shells, and has the exit status.
#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "hdl/registry.hpp"

namespace veriflash::hdl {

/// Lets a program of ours stand in for the user's simulator. Shells that open while it is set
/// ignore plusargs, print no closing line, leave the exit status alone, throw `Error` out of
/// `eval()` and `final()` where they would exit, and accept a part narrower than their bus.
struct Embedding {
  std::vector<std::string> options;  ///< Each one "key=value"; they come after OPTIONS.
  std::function<void(const std::string&)> print;  ///< Takes the findings' text, if set.
  bool tracing = false;  ///< A wave is dumped, so the debug signals are wanted.
};

/// Null ends the embedding. The object must outlive the first `eval()` of the design.
void embed(const Embedding* embedding);

/// The chips of the calling thread's open shells, oldest first.
std::vector<Chip*> chips();

/// `veriflash::sync()` for a caller that knows the time.
void sync_at(Ticks now);

// The rest is for the glue to each simulator.

Slot& open_shell(const ShellSpec& spec);
/// Call it once the design's shells are all open. It refuses a plusarg whose instance no shell has,
/// and shows the shell its neighbours.
void join_design(Slot& slot);
/// Ends a shell's run, if it is still open. Its chip can still be asked.
void close_shell(Slot& slot, Ticks now);
/// For a shell that `awaits_sync`. One call speaks for all such shells of its design.
void say_sync_is_missing(Slot& slot);
/// Ends the runs of the calling thread's shells whose designs have been destroyed.
void close_destroyed_shells();
/// Ends the runs that are still open, for a process that is about to end.
void close_all_shells();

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
