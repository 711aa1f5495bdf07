#include "drivers/onfi/bus.hpp"

#include <algorithm>
#include <string>

#include "drivers/onfi/failure.hpp"
#include "drivers/onfi/regs.hpp"

namespace veriflash::onfi {
namespace {

using namespace onfi_regs;
using namespace std::chrono_literals;

constexpr unsigned kEccStepBytes = 512;
constexpr std::uint32_t kRefusals = kIrqInvalid.mask() | kIrqOverflow.mask();

template <typename T>
T take_front(std::deque<T>& queue) {
  const T front = queue.front();
  queue.pop_front();
  return front;
}

}  // namespace

Bus::Bus(Port& port) : port_(port) {
  if (port_.read(kRegId) != (kIdCore(kCoreOnfi) | kIdVersion(kVersionCurrent))) {
    throw Failure(Failure::Cause::unsupported, "the ID register is not that of vf_onfi_ctrl");
  }
  const std::uint32_t caps = port_.read(kRegCaps);
  capabilities_ = {kCapsChips.get(caps), kCapsWide.get(caps) != 0, kCapsEccBits.get(caps),
                   kCapsEccSteps.get(caps) * kEccStepBytes};
  abort();
  port_.write(kRegIrqEnable, kIrqDone(1) | kIrqResult(1) | kIrqTimeout(1) | kRefusals);
  set_timeout(10ms);
}

void Bus::set_counts(const Counts& counts) {
  if (counts_ == counts) return;
  counts_.reset();
  configure(kRegPulse, counts.pulse());
  configure(kRegTurn, counts.turn());
  configure(kRegSetup, counts.setup());
  configure(kRegSample, counts.sample());
  counts_ = counts;
}

void Bus::set_ecc(const EccLayout& layout) {
  if (layout.bits == 0 || ecc_ == layout) return;
  ecc_.reset();
  configure(kRegEcc, kEccSteps(layout.page_bytes / kEccStepBytes) | kEccSpare(layout.spare_bytes) |
                         kEccStrong(layout.bits == 8 ? 1 : 0));
  ecc_ = layout;
}

void Bus::set_timeout(Port::Duration timeout) {
  if (timeout == timeout_) return;
  const double clocks = std::chrono::duration<double>(timeout).count() * clock_hz();
  timeout_clocks_ = static_cast<std::uint32_t>(std::min<double>(clocks, UINT32_MAX));
  port_.write(kRegTimeout, timeout_clocks_);
  timeout_ = timeout;
}

Bus& Bus::select(unsigned chip) { return push(kOpSelect, chip_ = chip); }
Bus& Bus::deselect(unsigned chip) { return push(kOpDeselect, chip_ = chip); }
Bus& Bus::protect(bool on) { return push(kOpProtect, on ? 1 : 0); }
Bus& Bus::command(std::uint8_t opcode) { return push(kOpCommand, opcode); }
Bus& Bus::wait_ready() { return push(kOpWait); }
Bus& Bus::poll(std::uint8_t bits) { return push(kOpPoll, bits); }

Bus& Bus::poll_slowly(std::uint8_t bits) {
  constexpr std::uint32_t kPauseClocks = 256, kPollsInTimeout = 512;
  return push(kOpPoll,
              std::min(timeout_clocks_ / kPollsInTimeout / kPauseClocks, 0xFFU) << 8 | bits);
}

Bus& Bus::address(std::uint32_t value, unsigned cycles) {
  for (; cycles > 0; --cycles, value >>= 8) push(kOpAddress, value & 0xFF);
  return *this;
}

Bus& Bus::write(std::initializer_list<Bytes> pieces, Transfer how) {
  std::size_t bytes = 0;
  for (const Bytes piece : pieces) {
    if (!piece.empty()) port_.send(piece);
    bytes += piece.size();
  }
  push_transfer(kOpWrite, bytes, how);
  return *this;
}

Bus& Bus::read(std::initializer_list<Buffer> pieces, Transfer how) {
  std::size_t bytes = 0;
  for (const Buffer piece : pieces) {
    if (!piece.empty()) port_.receive(piece);
    bytes += piece.size();
  }
  push_transfer(kOpRead, bytes, how);
  return *this;
}

template <typename Done>
void Bus::wait_until(Done done, Port::Duration look_every) {
  const Port::Duration end = port_.now() + patience();
  while (!done()) {
    if (port_.now() >= end) give_up("the controller stands still: is a DMA channel stuck?");
    if (port_.wait_interrupt(look_every)) serve_interrupt();
  }
}

std::uint8_t Bus::next_status() {
  wait_until([&] { return !statuses_.empty(); }, patience());
  return take_front(statuses_);
}

PageVerdict Bus::next_verdict() {
  wait_until([&] { return !verdicts_.empty(); }, patience());
  return take_front(verdicts_);
}

void Bus::finish() {
  done_ = false;
  push(kOpDeselect, chip_, kInstrNotify(1));
  wait_until([&] { return done_; }, patience());
  if (!port_.wait_streams(patience())) give_up("a DMA transfer did not end");
}

void Bus::abort() {
  port_.cancel_streams();
  port_.write(kRegControl, kControlAbort(1));
  port_.write(kRegIrq, UINT32_MAX);
  statuses_.clear();
  verdicts_.clear();
}

Bus& Bus::push(std::uint32_t op, std::uint32_t operand, std::uint32_t flags) {
  if (free_places_ == 0) {
    wait_until([&] { return (free_places_ = kStatusFree.get(port_.read(kRegStatus))) != 0; }, 20us);
  }
  --free_places_;
  if (!port_.write(kRegInstr, kInstrOp(op) | kInstrOperand(operand) | flags)) {
    give_up("the controller's queue overflowed");
  }
  return *this;
}

void Bus::push_transfer(std::uint32_t op, std::size_t bytes, Transfer how) {
  if (how.wide && bytes % 2 != 0) {
    abort();
    throw Failure(Failure::Cause::unsupported, "a 16-bit bus moves an even number of bytes");
  }
  const std::uint32_t flags = kInstrWide(how.wide ? 1 : 0) | kInstrEcc(how.ecc ? 1 : 0);
  for (std::size_t left = how.wide ? bytes / 2 : bytes; left > 0;) {
    const auto cycles =
        static_cast<std::uint32_t>(std::min<std::size_t>(left, kInstrOperand.max()));
    push(op, cycles, flags);
    left -= cycles;
  }
}

// The last bus cycle of an operation may still be under way, and the write refused.
void Bus::configure(std::uint32_t offset, std::uint32_t value) {
  wait_until([&] { return port_.write(offset, value); }, 100ns);
}

void Bus::serve_interrupt() {
  const std::uint32_t events = port_.read(kRegIrq);
  if (kIrqTimeout.get(events) != 0) {
    abort();
    const auto waited = std::chrono::duration_cast<std::chrono::microseconds>(timeout_);
    throw Failure(Failure::Cause::timeout,
                  "the chip is not ready after " + std::to_string(waited.count()) + " us");
  }
  if ((events & kRefusals) != 0) give_up("the controller refused an instruction");
  if (kIrqDone.get(events) != 0) {
    port_.write(kRegIrq, kIrqDone(1));
    done_ = true;
  }
  if (kIrqResult.get(events) != 0) {
    const std::uint32_t result = port_.read(kRegResult);
    if (kResultKind.get(result) == kKindPoll) statuses_.push_back(kResultStatus.get(result));
    if (kResultKind.get(result) == kKindPage) {
      verdicts_.push_back(
          {kResultFailed.get(result), kResultCorrected.get(result), kResultWorst.get(result)});
    }
  }
}

// The controller times the chip. This only has to outlast a full queue of waits and transfers.
Port::Duration Bus::patience() const { return 1s + 128 * timeout_; }

void Bus::give_up(const char* what) {
  abort();
  throw Failure(Failure::Cause::controller, what);
}

}  // namespace veriflash::onfi
