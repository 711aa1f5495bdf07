#include "hdl/host.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "chip/catalog.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::hdl {
namespace {

struct Plusarg {
  std::string text;        ///< As the user gave it.
  std::string instance;    ///< Empty if it is for every shell.
  std::string assignment;  ///< "key=value"
  bool used = false;
};

struct Host {
  const Embedding* embedding = nullptr;
  bool embedded = false;  ///< The last shell opened while `embedding` was set.
  std::vector<Plusarg> plusargs;
  bool instances_unchecked = false;  ///< A plusarg names an instance that may not exist.
  bool command_line_read = false;
  bool exit_hooked = false;
  bool refused = false;
  int status = 0;
};

Host& host() {
  static Host the_host;
  return the_host;
}

/// "flash" and "board.flash" both name "tb.board.flash".
bool names_instance(std::string_view name, const std::string& instance) {
  if (name.starts_with("TOP.")) name.remove_prefix(4);
  return ("." + instance).ends_with("." + std::string(name));
}

std::vector<std::string> instance_names() {
  std::vector<std::string> names;
  for (const Chip* chip : chips()) names.push_back(chip->instance().name());
  return names;
}

void apply_plusargs(Options& options, const std::string& instance) {
  for (const bool own : {false, true}) {
    for (Plusarg& plusarg : host().plusargs) {
      if (own == plusarg.instance.empty()) continue;
      if (own && !names_instance(plusarg.instance, instance)) continue;
      plusarg.used = true;
      try {
        options.set(plusarg.assignment);
      } catch (const Error& error) {
        fail("+{}: {}", plusarg.text, error.what());
      }
    }
  }
}

/// A C++ testbench need not hand its arguments to Verilator, and ours should count all the same.
void add_process_plusargs() {
  if (std::exchange(host().command_line_read, true)) return;
  const File file(std::fopen("/proc/self/cmdline", "rb"));
  std::string word;
  for (int c = 0; file && (c = std::fgetc(file.get())) != EOF;) {
    if (c != 0) {
      word += static_cast<char>(c);
    } else if (const std::string whole = std::exchange(word, {});
               whole.starts_with("+veriflash+")) {
      add_plusarg(whole.substr(1));
    }
  }
}

void require_fitting_shell(const ShellSpec& spec, const PartFile& part) {
  const Family& family = family_of(part);
  if (family.name != spec.family) {
    fail("{} is {}; it needs the shell vf_{}, not vf_{}", part.name(), family.title, family.name,
         spec.family);
  }
}

std::unique_ptr<Slot> make_slot(const ShellSpec& spec, const std::string& name) {
  const Embedding* embedding = host().embedding;
  Setup setup;
  setup.host_enable_visible = spec.split;
  setup.options.part = spec.part;
  setup.options.image = spec.image;
  setup.options.parse(spec.options);
  if (embedding) {
    for (const std::string& option : embedding->options) setup.options.set(option);
  } else {
    add_process_plusargs();
    apply_plusargs(setup.options, name);
  }
  if (setup.options.part.empty()) fail("no part is given; set the parameter PART");
  PartFile part = load_part(setup.options.part);
  require_fitting_shell(spec, part);

  auto instance = std::make_unique<Instance>(name, std::move(part), setup);
  const unsigned bits = instance->geometry().bus_bits;
  if (bits > spec.bus_bits || (bits < spec.bus_bits && !embedding)) {
    fail("{} has {} data pins, but IO_WIDTH is {}", instance->part().name(), bits, spec.bus_bits);
  }
  if (embedding && embedding->print) instance->print = embedding->print;
  auto slot = std::make_unique<Slot>(spec, Chip(std::move(instance)));
  slot->embedded = embedding != nullptr;
  return slot;
}

void complain(const std::exception& error) {
  std::fflush(stdout);
  std::fprintf(stderr, "veriflash: %s\n", error.what());
  host().status = 2;
}

/// The simulator's main() knows nothing of our findings, and returns 0.
void at_exit(int status, void* /*unused*/) {
  close_all_shells();
  slots.clear();
  if (status != 0 || host().status == 0) return;
#ifdef __GLIBC__
  std::exit(host().status);  // glibc goes on with the remaining exit handlers.
#else
  std::fflush(nullptr);
  std::_Exit(host().status);
#endif
}

void hook_exit() {
  if (std::exchange(host().exit_hooked, true)) return;
#ifdef __GLIBC__
  on_exit(at_exit, nullptr);
#else
  std::atexit([] { at_exit(0, nullptr); });
#endif
}

}  // namespace

void embed(const Embedding* embedding) { host().embedding = embedding; }

std::vector<Chip*> chips() {
  std::vector<Chip*> all;
  for (const auto& slot : slots) {
    if (slot) all.push_back(&slot->chip());
  }
  return all;
}

void add_plusarg(const std::string& plusarg) {
  const std::string rest = plusarg.substr(std::string_view("veriflash+").size());
  const std::string target = rest.substr(0, rest.find('='));
  const auto same_target = [&](const Plusarg& other) {
    return other.text.substr(0, other.text.find('=')) == "veriflash+" + target;
  };
  if (std::ranges::any_of(host().plusargs, same_target)) return;
  const std::size_t dot = target.rfind('.');
  const bool own = dot != std::string::npos;
  host().plusargs.push_back({plusarg, own ? target.substr(0, dot) : "", rest.substr(dot + 1)});
  host().instances_unchecked |= own;
}

void check_plusarg_instances() {
  if (!std::exchange(host().instances_unchecked, false) || host().embedded) return;
  for (const Plusarg& plusarg : host().plusargs) {
    if (plusarg.used) continue;
    fail("+{}: no shell is named {}; did you mean '{}'?", plusarg.text, quoted(plusarg.instance),
         nearest(plusarg.instance, instance_names()));
  }
}

int open_shell(const ShellSpec& spec) {
  host().embedded = host().embedding != nullptr;
  const std::string name = spec.instance.substr(spec.instance.starts_with("TOP.") ? 4 : 0);
  // A design that is built after another has ended takes over its names.
  for (auto& slot : slots) {
    if (slot && slot->closed) slot.reset();
  }
  while (!slots.empty() && !slots.back()) slots.pop_back();
  if (!host().embedded) hook_exit();
  try {
    slots.push_back(make_slot(spec, name));
  } catch (const Error& error) {
    if (host().embedded) throw;
    fail("{}: {}", name, error.what());
  }
  return static_cast<int>(slots.size() - 1);
}

void close_shell(int id, Ticks now) {
  if (static_cast<std::size_t>(id) >= slots.size() || !slots[id]) return;
  Slot& slot = *slots[id];
  if (slot.closed) return;
  check_plusarg_instances();
  slot.catch_up(now);
  slot.closed = true;
  slot.instance().before_query = nullptr;
  slot.shown = nullptr;
  if (slot.embedded) {
    const std::unique_ptr<Slot> last = std::move(slots[id]);
    last->chip().finish();
    return;
  }
  try {
    slot.instance().print(slot.finish());
    if (slot.instance().failed()) host().status = std::max(host().status, 1);
  } catch (const Error& error) {
    complain(error);  // The other shells still get to write their files.
  }
}

void close_all_shells() {
  try {
    if (!host().refused) check_plusarg_instances();
  } catch (const Error& error) {
    complain(error);
    host().refused = true;
  }
  for (std::size_t id = 0; id < slots.size(); ++id) {
    if (!slots[id] || slots[id]->embedded) continue;
    // After bad input the run did not happen: it gets no verdict and overwrites no saved state.
    if (host().refused) {
      slots[id]->instance().abandon();
    } else {
      close_shell(static_cast<int>(id), 0);
    }
  }
}

void refuse(const std::exception& error) {
  if (host().embedded) throw;
  complain(error);
  host().refused = true;
  std::exit(2);
}

}  // namespace veriflash::hdl

veriflash::Chip& veriflash::find_chip(const std::string& name) {
  std::vector<Chip*> found = hdl::chips();
  if (found.empty()) fail("there is no shell yet; shells exist from the first eval() on");
  std::erase_if(found, [&](Chip* c) { return !hdl::names_instance(name, c->instance().name()); });
  if (found.size() != 1) {
    fail("{} shell is named {}; there are {}", found.empty() ? "no" : "more than one", quoted(name),
         join(hdl::instance_names()));
  }
  return *found.front();
}
