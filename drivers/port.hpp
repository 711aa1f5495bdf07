// All that a driver needs from its platform. The benches implement it over a simulated controller;
// firmware implements it with volatile pointers, two DMA channels and a timer.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>

namespace veriflash {

class Port {
 public:
  using Duration = std::chrono::nanoseconds;

  virtual ~Port() = default;

  // The frequency of the controller's clock, from which a driver works out its cycle counts.
  virtual std::uint32_t clock_hz() const = 0;

  // Register accesses, by byte offset. write() is false if the controller answered SLVERR.
  virtual std::uint32_t read(std::uint32_t offset) = 0;
  virtual bool write(std::uint32_t offset, std::uint32_t value) = 0;

  // Queue a transfer and return at once, as with a DMA descriptor. Transfers run in order, beside
  // register accesses, and their memory must live until they end. Each starts on a new beat, with
  // its first byte in the lowest lane. The last beat of send() has TLAST, and FFh in spare lanes.
  virtual void send(std::span<const std::uint8_t> bytes) = 0;
  virtual void receive(std::span<std::uint8_t> bytes) = 0;
  // Waits until every queued transfer has ended. False if the time ran out first.
  virtual bool wait_streams(Duration timeout) = 0;
  // Drops the queued transfers, after an error. Their memory is free from then on.
  virtual void cancel_streams() = 0;

  // Waits until the interrupt line is high. False if the time ran out first.
  virtual bool wait_interrupt(Duration timeout) = 0;
  // Waits at least that long.
  virtual void delay(Duration duration) = 0;
  // The time since some fixed moment.
  virtual Duration now() const = 0;

  // True while the driver tries capture points, most of them wrong, on data that it knows. Firmware
  // has nothing to do here. A testbench stops calling the chip's sample() for that time.
  virtual void set_probing(bool /*on*/) {}
};

}  // namespace veriflash
