#include "nand/device.hpp"

namespace veriflash::nand {
namespace {

enum class State {
  off,
  power_up,
  idle,
  address,
  data_in,
  data_out,
  status,
  read,
  program,
  erase,
  reset,
  busy
};

constexpr std::string_view kStateNames[] = {"off",     "power-up", "idle",   "address",
                                            "data-in", "data-out", "status", "read",
                                            "program", "erase",    "reset",  "busy"};

State state_of(Job job) {
  switch (job) {
    case Job::none:
      return State::idle;
    case Job::power_up:
      return State::power_up;
    case Job::reset:
      return State::reset;
    case Job::read:
    case Job::cache_read:
    case Job::fetch:
      return State::read;
    case Job::program:
    case Job::cache_program:
      return State::program;
    case Job::erase:
      return State::erase;
    default:
      return State::busy;
  }
}

}  // namespace

std::span<const std::string_view> state_names() { return kStateNames; }

Device::Device(Context& context, const Part& part, const AcTable& ac)
    : part_(part),
      features_(context, part),
      cells_(context, part, features_),
      engine_(context, part, ac.tWB, cells_, features_),
      read_path_(context, part, ac, features_, cells_, engine_),
      write_path_(context.checker, part, features_, cells_, engine_),
      decoder_(context, part, ac, features_, engine_, read_path_, write_path_) {}

void Device::power_on(Time now, bool pt_high, bool wait, bool power_up_seen) {
  features_.power_on(pt_high, power_up_seen);
  engine_.power_on(now, wait, power_up_seen);
  read_path_.power_on();
  write_path_.discard();
  decoder_.power_on(power_up_seen);
}

void Device::power_off(Time now) {
  read_path_.end_data_out();
  engine_.power_off(now);
}

std::vector<Store> Device::stores() {
  std::vector<Store> stores = cells_.array().stores();
  for (const Store& store : cells_.otp().stores()) stores.push_back(store);
  stores.push_back(features_.store());
  return stores;
}

DebugState Device::debug() const {
  State state = state_of(engine_.task_of(read_path_.die()).job);
  if (read_path_.shows_status()) {
    state = State::status;
  } else if (read_path_.in_data_out()) {
    state = State::data_out;
  } else if (const Sequence& sequence = decoder_.sequence(); sequence.open) {
    state = sequence.words > 0 ? State::data_in : State::address;
  }
  bool busy = false;
  for (unsigned die = 0; die < part_.dies(); ++die) busy = busy || engine_.busy(die);
  return {static_cast<std::uint8_t>(read_path_.last_command()), decoder_.last_address(),
          static_cast<std::uint8_t>(state), busy};
}

}  // namespace veriflash::nand
