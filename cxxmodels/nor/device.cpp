#include "nor/device.hpp"

namespace veriflash::nor {
namespace {

consteval std::uint8_t state(std::string_view name) {
  std::uint8_t index = 0;
  while (kStates[index] != name) ++index;
  return index;
}

}  // namespace

Device::Device(Context& context, const Part& part)
    : context_(context),
      journal_(context),
      cells_(context, part),
      protection_(part),
      engine_(context, part, cells_, journal_),
      sequence_(context.checker, journal_),
      read_path_(context.checker, part, journal_, cells_, protection_, engine_, sequence_),
      write_path_(context.checker, part, journal_, cells_, protection_, engine_, sequence_),
      command_sets_(context, part, journal_, protection_, engine_, sequence_),
      decoder_(context, part, journal_, protection_, engine_, sequence_, read_path_, write_path_,
               command_sets_) {}

DebugState Device::debug() const {
  const auto now_in = [this]() -> std::uint8_t {
    if (!powered_) return state("off");
    if (in_reset_) return state("reset");
    if (engine_.busy()) return state("programming") + static_cast<int>(engine_.phase()) - 1;
    if (sequence_.step() != Step::first) return state("command");
    if (read_path_.mode() != Mode::array) return static_cast<std::uint8_t>(read_path_.mode());
    if (protection_.security_mapped()) return state("security-sector");
    if (engine_.program_suspended()) return state("program-suspended");
    return engine_.erase_suspended() ? state("erase-suspended") : state("read-array");
  };
  return {decoder_.last_command(), decoder_.last_address(), now_in(), engine_.busy()};
}

void Device::power_on(bool history_unknown) {
  powered_ = true;
  engine_.power_on();
  to_read_mode(history_unknown && !in_reset_);
}

void Device::power_off(Time now) {
  engine_.power_off(now);
  journal_.add({now, now, "power-off", std::nullopt});
  powered_ = in_reset_ = false;
}

void Device::set_reset(bool low, Time now) {
  in_reset_ = low;
  if (!low) return;
  engine_.reset(now);
  journal_.add({now, now, "hardware-reset", std::nullopt});
  to_read_mode(false);
}

void Device::set_wp_acc(bool wp_low, bool acc) {
  write_path_.set_accelerated(acc);
  protection_.set_wp(wp_low && !acc);
}

void Device::to_read_mode(bool history_unknown) {
  protection_.reset();
  command_sets_.reset();
  read_path_.set_mode(Mode::array);
  sequence_.begin(Step::first, "");
  sequence_.set_history_unknown(history_unknown);
}

void Device::peek(std::uint64_t address, std::span<std::uint8_t> bytes) const {
  cells_.array().read(address, bytes);
}

void Device::poke(std::uint64_t address, std::span<const std::uint8_t> bytes) {
  cells_.poke(address, bytes);
}

std::vector<Store> Device::stores() {
  std::vector<Store> all = cells_.stores();
  for (const Store& store : protection_.stores()) all.push_back(store);
  return all;
}

// A factory-locked chip has a serial number in its security sector.
void Device::faults_changed() {
  if (!context_.options.factory_locked || protection_.factory_locked()) return;
  protection_.lock_at_factory();
  cells_.security().write(0, context_.unique_id());
}

}  // namespace veriflash::nor
