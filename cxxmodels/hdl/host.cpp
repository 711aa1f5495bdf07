#include "hdl/host.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "hdl/neighbours.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::hdl {
namespace {

thread_local const Embedding* embedding = nullptr;
/// The thread's last shell opened while `embedding` was set.
thread_local bool errors_are_thrown = false;

std::atomic<bool> chip_failed = false;
std::atomic<bool> input_was_bad = false;
/// After a refusal the run did not happen: it gets no verdict and overwrites no saved state.
std::atomic<bool> refused = false;

void require_fitting_shell(const ShellSpec& spec, const PartFile& part) {
  const Family& family = family_of(part);
  if (family.name != spec.family) {
    fail("{} is {}; it needs the shell vf_{}, not vf_{}", part.name(), family.title, family.name,
         spec.family);
  }
}

std::unique_ptr<Slot> make_slot(ShellSpec spec, const std::string& path) {
  Setup setup;
  setup.host_enable_visible = spec.split;
  setup.nets = spec.nets;
  setup.options.part = spec.part;
  setup.options.image = spec.image;
  setup.options.parse(spec.options);
  Plusargs plusargs;
  if (embedding) {
    for (const std::string& option : embedding->options) setup.options.set(option);
    spec.tracing = embedding->tracing;
  } else {
    plusargs = Plusargs(spec.plusargs);
    plusargs.apply(setup.options, path);
  }
  if (setup.options.part.empty()) fail("no part is given; set the parameter PART");
  PartFile part = load_part(setup.options.part);
  require_fitting_shell(spec, part);

  auto instance =
      std::make_unique<Instance>(embedding ? path : claim_name(path), std::move(part), setup);
  const unsigned bits = instance->geometry().bus_bits;
  if (bits > spec.bus_bits || (bits < spec.bus_bits && !embedding)) {
    fail("{} has {} data pins, but IO_WIDTH is {}", instance->part().name(), bits, spec.bus_bits);
  }
  if (embedding && embedding->print) instance->print = embedding->print;
  auto slot = std::make_unique<Slot>(spec, Chip(std::move(instance)));
  slot->path = path;
  slot->plusargs = std::move(plusargs);
  slot->embedded = embedding != nullptr;
  return slot;
}

void complain(const std::exception& error) {
  std::fflush(stdout);
  std::fprintf(stderr, "veriflash: %s\n", error.what());
  input_was_bad = true;
}

[[noreturn]] void exit_at_once(int status) {
  std::fflush(nullptr);
  std::_Exit(status);
}

/// The simulator's main() knows nothing of our findings, and returns 0.
void at_exit(int status, void* /*unused*/) {
  close_all_shells();
  const int ours = input_was_bad ? 2 : chip_failed ? 1 : 0;
  if (status != 0 || ours == 0) return;
#ifdef __GLIBC__
  std::exit(ours);  // glibc goes on with the remaining exit handlers.
#else
  exit_at_once(ours);
#endif
}

void hook_exit() {
  static std::atomic<bool> hooked = false;
  if (hooked.exchange(true)) return;
#ifdef __GLIBC__
  on_exit(at_exit, nullptr);
#else
  std::atexit([] { at_exit(0, nullptr); });
#endif
}

}  // namespace

void embed(const Embedding* new_embedding) { embedding = new_embedding; }

std::vector<Chip*> chips() {
  std::vector<Chip*> open;
  for (Slot* slot : calling_thread().slots) {
    if (!slot->closed) open.push_back(&slot->chip());
  }
  return open;
}

Slot& open_shell(const ShellSpec& spec) {
  errors_are_thrown = embedding != nullptr;
  const std::string path = spec.instance.substr(spec.instance.starts_with("TOP.") ? 4 : 0);
  adopt_abandoned_slots();
  close_destroyed_shells();
  drop_retired_slots();
  if (!embedding) hook_exit();
  try {
    return add_slot(make_slot(spec, path));
  } catch (const Error& error) {
    if (embedding) throw;
    fail("{}: {}", path, error.what());
  }
}

void join_design(Slot& slot) {
  if (std::exchange(slot.joined_design, true)) return;
  slot.plusargs.require_instances(claimed_paths());
  meet_neighbours(slot);
}

void close_shell(Slot& slot, Ticks now) {
  if (slot.closed) return;
  if (!refused) {
    join_design(slot);
    if (slot.awaits_sync && (now != 0 || slot.time_has_passed)) say_sync_is_missing(slot);
    slot.catch_up(now);
    // Where the run's end is not known, as on GHDL, it may have outlasted the chip's power-up.
    if (now == 0) slot.instance().model().context().traffic.power_up(Time());
  }
  slot.closed = true;
  slot.checks_done = false;
  slot.synced = {};
  slot.instance().before_query = nullptr;
  if (refused) return slot.instance().abandon();
  if (slot.embedded) return slot.chip().finish();
  try {
    slot.instance().print(slot.finish());
    if (slot.instance().failed()) chip_failed = true;
  } catch (const Error& error) {
    complain(error);  // The other shells still get to write their files.
  }
}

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

void close_destroyed_shells() {
  for (Slot* slot : calling_thread().slots) {
    if (slot->retired || slot->design_exists()) continue;
    if (slot->embedded) slot->instance().abandon();
    close_shell(*slot, 0);
    retire_slot(*slot);
  }
}

void close_all_shells() {
  const SlotsAtExit slots = slots_at_exit();
  for (Slot* slot : slots.idle) {
    try {
      if (!slot->embedded) close_shell(*slot, 0);
    } catch (const Error& error) {
      complain(error);
      refused = true;
      close_shell(*slot, 0);
    }
  }
  static std::atomic<bool> said = false;
  if (slots.running.empty() || said.exchange(true)) return;
  std::printf("veriflash: hint: the process ends while other threads run %s; no verdict on those\n",
              join(slots.running).c_str());
  std::fflush(stdout);
}

void refuse(const std::exception& error) {
  if (errors_are_thrown) throw;
  complain(error);
  refused = true;
  // exit() would destroy the statics under the other threads' feet.
  if (other_threads_run()) exit_at_once(2);
  std::exit(2);
}

}  // namespace veriflash::hdl

veriflash::Chip& veriflash::find_chip(const std::string& name) {
  hdl::close_destroyed_shells();
  return hdl::slot_named(name).chip();
}
