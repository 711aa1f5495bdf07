#include "drivers/nor/sequencer.hpp"

#include <algorithm>
#include <bit>

#include "drivers/nor/regs.hpp"
#include "drivers/nor/timing.hpp"

namespace veriflash::nor_driver {

using namespace nor_regs;

namespace {

// Word mode drops bit 0, which makes these 555h and 2AAh.
constexpr std::uint32_t kFirstUnlockAddress = 0xAAA, kSecondUnlockAddress = 0x555;
constexpr Sequencer::Microseconds kLongestTimeout{std::int64_t{1} << kCommandTimeout.max()};

// The controller ends every command itself, so this limit is only for one that has gone dead.
// Suspends do not count towards the controller's timeout, which can make an erase 12 times longer.
constexpr Sequencer::Microseconds patience(Sequencer::Microseconds timeout) {
  return 16 * timeout + 100ms;
}

static_assert(Result{kResultOk} == Result::ok && Result{kResultFailed} == Result::failed &&
              Result{kResultAborted} == Result::aborted &&
              Result{kResultTimeout} == Result::timeout &&
              Result{kResultNoData} == Result::no_data);

}  // namespace

std::string_view describe(Result result) {
  switch (result) {
    case Result::ok:
      return "no fault";
    case Result::failed:
      return "the chip reported a failure";
    case Result::aborted:
      return "the chip aborted the buffer program";
    case Result::timeout:
      return "the chip did not get ready";
    case Result::no_data:
      return "the data stream did not deliver";
    case Result::mismatch:
      return "the array reads back differently: is the sector protected, or not erased?";
    case Result::no_controller:
      return "no vf_nor_ctrl answers";
    case Result::no_chip:
      return "no chip answers with a CFI table that the controller can serve";
    case Result::bad_argument:
      return "an address, a size or a time is out of range";
    case Result::busy:
      return "another command is still running";
  }
  return "unknown result";
}

Result Sequencer::open() {
  if (kIdCore.get(port_.read(kRegId)) != kCoreNor) return Result::no_controller;
  const std::uint32_t time_base = clocks_per_microsecond(port_.clock_hz()) - 1;
  if (time_base > kTimeBaseClocks.max()) return Result::bad_argument;
  port_.write(kRegTimeBase, kTimeBaseClocks(time_base));

  Microseconds waited{};
  while (kStatusBusy.get(port_.read(kRegStatus)) != 0) {
    if (waited > patience(kLongestTimeout)) return Result::no_controller;
    const Microseconds pause = waited / 8 + 20us;
    port_.delay(pause);
    waited += pause;
  }
  bus_bytes_ = kStatusByteMode.get(port_.read(kRegStatus)) != 0 ? 1 : 2;
  set_control(kControlIrqEnable.mask(), true);
  return Result::ok;
}

Result Sequencer::start(std::uint32_t op, std::uint32_t address, Microseconds timeout,
                        std::uint32_t words) {
  if (op > kOpFlush || address > kAddressByte.max() || words - 1 > kCommandCount.max()) {
    return Result::bad_argument;
  }
  if (!port_.write(kRegAddress, address)) return Result::busy;
  const auto microseconds =
      static_cast<std::uint64_t>(std::clamp<Microseconds>(timeout, 1us, kLongestTimeout).count());
  timeout_ = Microseconds(std::bit_ceil(microseconds));
  const std::uint32_t command =
      kCommandOp(op) | kCommandTimeout(std::bit_width(microseconds - 1)) | kCommandCount(words - 1);
  return port_.write(kRegCommand, command) ? Result::ok : Result::busy;
}

bool Sequencer::ended() { return kStatusBusy.get(port_.read(kRegStatus)) == 0; }

Result Sequencer::finish() {
  if (!port_.wait_interrupt(patience(timeout_))) return Result::no_controller;
  const std::uint32_t status = port_.read(kRegStatus);
  port_.write(kRegStatus, kStatusDone(1));
  return static_cast<Result>(kStatusResult.get(status));
}

Result Sequencer::run(std::uint32_t op, std::uint32_t address, Microseconds timeout,
                      std::uint32_t words) {
  const Result started = start(op, address, timeout, words);
  return started == Result::ok ? finish() : started;
}

std::uint16_t Sequencer::read(std::uint32_t address) {
  return run(kOpRead, address) == Result::ok ? port_.read(kRegReadData) : 0;
}

void Sequencer::write(std::uint32_t address, std::uint16_t data) {
  if (port_.write(kRegWriteData, data)) static_cast<void>(run(kOpWrite, address));
}

void Sequencer::unlock() {
  write(kFirstUnlockAddress, 0xAA);
  write(kSecondUnlockAddress, 0x55);
}

void Sequencer::command(std::uint8_t code) {
  unlock();
  write(kFirstUnlockAddress, code);
}

void Sequencer::set_control(std::uint32_t mask, bool on) {
  const std::uint32_t others = port_.read(kRegControl) & ~mask;
  port_.write(kRegControl, on ? others | mask : others);
}

}  // namespace veriflash::nor_driver
