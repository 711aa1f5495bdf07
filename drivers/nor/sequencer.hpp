// The commands of vf_nor_ctrl, one call each. It knows nothing of the chip but its unlock cycles.
#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

#include "drivers/port.hpp"

namespace veriflash::nor_driver {

enum class Result {
  // As STATUS.RESULT has them.
  ok,
  failed,
  aborted,
  timeout,
  no_data,
  // The driver's own.
  mismatch,
  no_controller,
  no_chip,
  bad_argument,
  busy
};

// "the chip reported a failure"
std::string_view describe(Result result);

class Sequencer {
 public:
  using Microseconds = std::chrono::microseconds;

  explicit Sequencer(Port& port) : port_(port) {}

  // Sets the time base, waits until the power-up or an earlier command is over, and turns the
  // interrupt on. Call it first, and again after a reset.
  [[nodiscard]] Result open();
  // 1 in byte mode, 2 in word mode.
  std::uint32_t bus_bytes() const { return bus_bytes_; }
  Port& port() const { return port_; }

  // `op` is one of nor_regs::kOp..., and `words` the length of a buffer program. The timeout is
  // rounded up to a power of two.
  [[nodiscard]] Result start(std::uint32_t op, std::uint32_t address, Microseconds timeout = {},
                             std::uint32_t words = 1);
  // Whether the command has ended, so that finish() will not wait.
  bool ended();
  [[nodiscard]] Result finish();
  [[nodiscard]] Result run(std::uint32_t op, std::uint32_t address, Microseconds timeout = {},
                           std::uint32_t words = 1);

  // Raw bus cycles, at byte addresses, for when no command runs. If one does, nothing is sent, and
  // read() gives 0.
  std::uint16_t read(std::uint32_t address);
  void write(std::uint32_t address, std::uint16_t data);
  void unlock();
  // The unlock cycles, and then `code` at 555h.
  void command(std::uint8_t code);

  // Sets or clears one bit of CONTROL.
  void set_control(std::uint32_t mask, bool on);

 private:
  Port& port_;
  std::uint32_t bus_bytes_ = 2;
  Microseconds timeout_{};
};

}  // namespace veriflash::nor_driver
