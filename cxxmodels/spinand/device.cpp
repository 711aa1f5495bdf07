#include "spinand/device.hpp"

#include <array>

namespace veriflash::spinand {
namespace {

/// A state for each `Task`, then those of a chip that is not busy.
constexpr auto kStateNames = std::to_array<std::string_view>(
    {"idle", "power-up", "page-read", "cache-read", "read-recovery", "program", "otp-lock",
     "fuse-program", "write-link", "erase", "refusal", "reset", "data-in", "data-out", "off"});
constexpr std::uint8_t kDataInState = 12, kDataOutState = 13, kOffState = 14;

}  // namespace

std::span<const std::string_view> state_names() { return kStateNames; }

Device::Device(const Part& part, Context& context)
    : part_(part),
      cells_(part, context),
      registers_(cells_.fuses(), context.checker),
      cache_(part.geometry.raw_page_bytes()),
      engine_(part.busy, context,
              [this](const Job& job, Time now, bool cut_short) {
                return job.activity() == Activity::read ? read_path_.finish(job, now)
                                                        : write_path_.finish(job, cut_short);
              }),
      write_path_(part, context.checker, registers_, cells_, cache_, engine_),
      read_path_(part, context.checker, registers_, cells_, cache_, engine_, write_path_),
      decoder_(part, context, registers_, engine_, read_path_, write_path_,
               [this](Time now) { reset(now); }) {}

void Device::power_on(Time now, bool history_unknown) {
  powered_ = true;
  registers_.power_on(history_unknown);
  engine_.power_on(now);
  write_path_.clear_status(history_unknown);
  read_path_.power_on(history_unknown);
  decoder_.clear_read_recovery();
}

void Device::power_off(Time now) {
  engine_.abort(now);
  powered_ = false;
}

void Device::reset(Time now) {
  engine_.start_reset(decoder_.transfer(), now);
  write_path_.clear_status(false);
  read_path_.reset();
  decoder_.clear_read_recovery();
}

bool Device::wp_guards_command() const {
  const Transfer& transfer = decoder_.transfer();
  return transfer.action() == Action::set_feature && transfer.address == kProtectionRegister &&
         registers_.wp_enabled();
}

Time Device::min_clock_period() const {
  const Transfer& transfer = decoder_.transfer();
  const Time period = transfer.continuous ? part_.fC_continuous_read : part_.fC;
  const bool nor_read = transfer.opcode == kReadFromCache && registers_.nor_like();
  return nor_read ? std::max(period, part_.fC_nor_read) : period;
}

DebugState Device::debug() const {
  const Transfer& transfer = decoder_.transfer();
  auto state = static_cast<std::uint8_t>(engine_.job().task);
  if (!engine_.busy() && transfer.open && transfer.command->shape.data != Data::none) {
    state = transfer.command->shape.data == Data::in ? kDataInState : kDataOutState;
  }
  return {transfer.opcode, transfer.address.value_or(0), powered_ ? state : kOffState,
          engine_.busy()};
}

}  // namespace veriflash::spinand
