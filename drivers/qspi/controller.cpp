#include "drivers/qspi/controller.hpp"

#include <algorithm>

#include "drivers/qspi/regs.hpp"

namespace veriflash::qspi {

using namespace qspi_regs;

namespace {

constexpr bool is_lane_count(unsigned lanes) { return lanes == 1 || lanes == 2 || lanes == 4; }

constexpr std::uint32_t lane_code(unsigned lanes) {
  return lanes == 1 ? kLanes1 : lanes == 2 ? kLanes2 : kLanes4;
}

constexpr bool in_range(const Op& op, std::size_t bytes = 0) {
  return is_lane_count(op.opcode_lanes) && is_lane_count(op.addr_lanes) &&
         is_lane_count(op.data_lanes) && op.addr_bytes <= sizeof(op.addr) &&
         op.dummy_clocks <= kOpDummy.max() && bytes <= kLengthBytes.max();
}

}  // namespace

Status Controller::init() {
  if (port_.read(kRegId) != (kIdCore(kCore) | kIdVersion(kVersion))) return Status::no_controller;
  written_ = {};
  bus_ = {};
  set(kRegIrqEnable, kIrqEnableDone(1) | kIrqEnableTimeout(1) | kIrqEnableAborted(1));
  abandon();
  return Status::ok;
}

Status Controller::configure(const BusSettings& bus) {
  if (bus.divider > kBusDivider.max() || bus.capture > kBusCapture.max() ||
      bus.cs_setup > kGapsCsSetup.max() || bus.cs_hold > kGapsCsHold.max() ||
      bus.cs_high > kGapsCsHigh.max() || bus.release > kGapsRelease.max() ||
      bus.settle > kGapsSettle.max()) {
    return Status::bad_request;
  }
  bus_ = bus;
  // The gaps first: a new resting level waits for SETTLE as it then stands.
  set(kRegGaps, bus.gaps_register());
  set(kRegBus, bus.bus_register());
  return Status::ok;
}

Status Controller::command(const Op& op) {
  if (!in_range(op)) return Status::bad_request;
  return run(op, kDataNone, patience_for(0)).status;
}

Status Controller::write(const Op& op, std::span<const std::uint8_t> data) {
  if (!in_range(op, data.size())) return Status::bad_request;
  if (!data.empty()) port_.send(data);
  set(kRegLength, data.size());
  const Port::Duration patience = patience_for(data.size());
  return finish_streams(run(op, kDataWrite, patience).status, patience);
}

Status Controller::read(const Op& op, std::span<std::uint8_t> data) {
  if (!in_range(op, data.size())) return Status::bad_request;
  if (!data.empty()) port_.receive(data);
  set(kRegLength, data.size());
  const Port::Duration patience = patience_for(data.size());
  return finish_streams(run(op, kDataRead, patience).status, patience);
}

Byte Controller::poll(const Op& op, const Poll& poll) {
  if (!in_range(op)) return {Status::bad_request};
  set(kRegPoll, kPollMask(poll.mask) | kPollMatch(poll.match) |
                    kPollInterval(in_clocks(poll.interval, kPollInterval.max())));
  if (poll.mask != 0) set(kRegTimeout, in_clocks(poll.timeout, ~std::uint32_t{0}));
  return run(op, kDataPoll, poll.timeout + 2 * poll.interval + patience_for(0));
}

Byte Controller::run(const Op& op, std::uint32_t data_phase, Port::Duration patience) {
  if (op.addr_bytes != 0) set(kRegAddr, op.addr);
  const std::uint32_t word = kOpOpcode(op.opcode) | kOpOpcodeLanes(lane_code(op.opcode_lanes)) |
                             kOpAddrBytes(op.addr_bytes) | kOpAddrLanes(lane_code(op.addr_lanes)) |
                             kOpDummy(op.dummy_clocks) | kOpDataLanes(lane_code(op.data_lanes)) |
                             kOpData(data_phase);
  if (!port_.write(kRegOp, word)) return {Status::no_controller};
  if (!port_.wait_interrupt(patience)) {
    abandon();
    // Only a stream can keep a working controller from ending an operation.
    const bool streams = data_phase == kDataWrite || data_phase == kDataRead;
    return {streams ? Status::stream_stalled : Status::no_controller};
  }
  const std::uint32_t status = port_.read(kRegStatus);
  return {kStatusDone.get(status) != 0 ? Status::ok : Status::timeout,
          static_cast<std::uint8_t>(kStatusValue.get(status))};
}

Status Controller::finish_streams(Status status, Port::Duration patience) {
  if (status == Status::ok && port_.wait_streams(patience)) return Status::ok;
  abandon();
  return status == Status::ok ? Status::stream_stalled : status;
}

// Far longer than any bus or DMA engine that still moves would need.
Port::Duration Controller::patience_for(std::size_t bytes) const {
  constexpr unsigned kClocksPerByte = 1'000;
  const auto per_byte = std::chrono::ceil<Port::Duration>(8 * sclk_period(bus_, clock_) +
                                                          clock_.time(kClocksPerByte));
  constexpr std::size_t kFrameAllowance = 256;
  return per_byte * static_cast<std::int64_t>(bytes + kFrameAllowance);
}

std::uint32_t Controller::in_clocks(Port::Duration time, std::uint32_t most) const {
  return std::clamp<std::int64_t>(clock_.clocks(time), 0, most);
}

// Ends whatever runs and drains the receive queue, so that the next read starts with its own data.
void Controller::abandon() {
  port_.cancel_streams();
  port_.write(kRegAbort, kAbortNow(1));
  if (kStatusBusy.get(port_.read(kRegStatus)) != 0) port_.wait_interrupt(patience_for(0));

  std::array<std::uint8_t, kStatusQueued.max()> leftovers{};
  const std::size_t queued = kStatusQueued.get(port_.read(kRegStatus));
  if (queued == 0) return;
  port_.receive(std::span(leftovers).first(queued));
  if (!port_.wait_streams(patience_for(queued))) port_.cancel_streams();
}

void Controller::set(std::uint32_t offset, std::uint32_t value) {
  std::optional<std::uint32_t>& known = written_.at(offset / 4);
  if (known == value) return;
  known = port_.write(offset, value) ? std::optional(value) : std::nullopt;
}

}  // namespace veriflash::qspi
