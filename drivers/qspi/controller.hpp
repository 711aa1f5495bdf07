// The driver of vf_qspi_ctrl itself: it runs operations and knows no chip.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "drivers/port.hpp"
#include "drivers/qspi/status.hpp"
#include "drivers/qspi/timing.hpp"

namespace veriflash::qspi {

// One frame, as in Linux's spi_mem_op. Lanes are 1, 2 or 4.
struct Op {
  std::uint8_t opcode = 0;
  unsigned opcode_lanes = 1;
  std::uint32_t addr = 0;
  unsigned addr_bytes = 0;
  unsigned addr_lanes = 1;
  unsigned dummy_clocks = 0;
  unsigned data_lanes = 1;
};

// Repeat an operation until its one data byte has `match` in the bits of `mask`.
struct Poll {
  std::uint8_t mask = 0;
  std::uint8_t match = 0;
  Port::Duration timeout{};
  Port::Duration interval{};
};

struct Byte {
  Status status = Status::ok;
  std::uint8_t value = 0;
};

class Controller {
 public:
  explicit Controller(Port& port) : port_(port), clock_{port.clock_hz()} {}

  // Finds the core, and clears away what an earlier user left. Call it again after a reset.
  Status init();
  Status configure(const BusSettings& bus);

  // Each returns once CS# is high again and all data has moved.
  Status command(const Op& op);
  Status write(const Op& op, std::span<const std::uint8_t> data);
  Status read(const Op& op, std::span<std::uint8_t> data);
  Byte poll(const Op& op, const Poll& poll);
  // Reads one byte without the stream.
  Byte read_byte(const Op& op) { return poll(op, {}); }

  const BusSettings& bus() const { return bus_; }
  Clock clock() const { return clock_; }
  Port& port() const { return port_; }

 private:
  Byte run(const Op& op, std::uint32_t data_phase, Port::Duration patience);
  Status finish_streams(Status status, Port::Duration patience);
  Port::Duration patience_for(std::size_t bytes) const;
  std::uint32_t in_clocks(Port::Duration time, std::uint32_t most) const;
  void abandon();
  void set(std::uint32_t offset, std::uint32_t value);

  Port& port_;
  Clock clock_;
  BusSettings bus_;
  // What the registers hold, by word. Most operations then take a single write.
  std::array<std::optional<std::uint32_t>, 16> written_;
};

}  // namespace veriflash::qspi
