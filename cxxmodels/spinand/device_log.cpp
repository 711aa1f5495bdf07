// The operation log and the debug signals.
#include <array>

#include "spinand/device.hpp"

namespace veriflash::spinand {
namespace {

/// A state for each `Device::Task`, then those of a chip that is not busy.
constexpr auto kStateNames = std::to_array<std::string_view>(
    {"idle", "power-up", "page-read", "cache-read", "read-recovery", "program", "otp-lock",
     "fuse-program", "write-link", "erase", "refusal", "reset", "data-in", "data-out", "off"});
constexpr std::uint8_t kDataInState = 12, kDataOutState = 13, kOffState = 14;

}  // namespace

std::span<const std::string_view> state_names() { return kStateNames; }

void Device::log_transfer(Time now, std::string_view outcome) {
  const Command& command = *transfer_.command;
  Operation operation{transfer_.start, now,    command.operation, transfer_.address,
                      transfer_.bytes, outcome};
  // The log's addresses are rows. A load has none yet.
  if (command.action == Action::read_from_cache) operation.address = transfer_.cached_row;
  if (command.action == Action::program_load || command.action == Action::program_load_random) {
    operation.address.reset();
  }
  if (streaming()) operation.name = "continuous-read";
  context_.log(operation);
}

void Device::log_job(Time now, std::string_view outcome, std::uint64_t length) {
  Operation operation{job_.start, now, job_.command->operation, job_.place.row, length, outcome};
  if (job_.place.otp && job_.task == Task::page_read) operation.name = "otp-read";
  if (job_.place.otp && job_.task == Task::program) operation.name = "otp-program";
  if (job_.task == Task::otp_lock || job_.task == Task::fuse_program || job_.task == Task::reset) {
    operation.name = kStateNames[static_cast<std::size_t>(job_.task)];
    operation.address.reset();
  }
  context_.log(operation);
}

DebugState Device::debug() const {
  auto state = static_cast<std::uint8_t>(job_.task);
  if (!busy() && transfer_.open && transfer_.command->shape.data != Data::none) {
    state = transfer_.command->shape.data == Data::in ? kDataInState : kDataOutState;
  }
  return {opcode_, transfer_.address.value_or(0), powered_ ? state : kOffState, busy()};
}

}  // namespace veriflash::spinand
