// vf_onfi_ctrl itself: its instruction queue, streams and results. It knows no NAND command.
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <optional>
#include <span>

#include "drivers/onfi/timing.hpp"
#include "drivers/port.hpp"

namespace veriflash::onfi {

using Bytes = std::span<const std::uint8_t>;
using Buffer = std::span<std::uint8_t>;

struct Capabilities {
  unsigned chips = 0;
  bool wide = false;
  unsigned ecc_bits = 0;
  unsigned ecc_page_bytes = 0;
};

struct EccLayout {
  unsigned page_bytes = 0;
  unsigned spare_bytes = 0;
  unsigned bits = 0;  ///< 4 or 8; 0 leaves the engine unused.

  bool operator==(const EccLayout&) const = default;
};

struct Transfer {
  bool wide = false;
  bool ecc = false;
};

struct PageVerdict {
  unsigned failed_steps = 0;  ///< A bit for each.
  unsigned corrected_bits = 0;
  unsigned worst_step = 0;
};

/// Instructions are queued and run behind the caller's back; buffers must live until `finish()`.
/// Whatever throws Failure has aborted the queue and the streams first.
class Bus {
 public:
  /// Checks that the controller is there, and drops whatever it was doing.
  explicit Bus(Port& port);

  const Capabilities& capabilities() const { return capabilities_; }
  std::uint32_t clock_hz() const { return port_.clock_hz(); }

  // Between operations only.
  void set_counts(const Counts& counts);
  void set_ecc(const EccLayout& layout);
  void set_timeout(Port::Duration timeout);
  void delay(Port::Duration duration) { port_.delay(duration); }

  Bus& select(unsigned chip);
  Bus& deselect(unsigned chip);
  Bus& protect(bool on);
  Bus& command(std::uint8_t opcode);
  /// Low byte first.
  Bus& address(std::uint32_t value, unsigned cycles = 1);
  /// The pieces are one transfer on the bus.
  Bus& write(std::initializer_list<Bytes> pieces, Transfer how = {});
  Bus& read(std::initializer_list<Buffer> pieces, Transfer how = {});
  Bus& wait_ready();
  /// Reads until a byte has all of `bits`, and keeps that byte for `next_status()`.
  Bus& poll(std::uint8_t bits = 0);
  /// The same for a long wait: it pauses between reads, for up to 1/512 of the timeout.
  Bus& poll_slowly(std::uint8_t bits);

  // These wait for the oldest result of their kind.
  std::uint8_t next_status();
  PageVerdict next_verdict();

  /// Deselects the chip, and waits until every instruction and transfer has ended.
  void finish();
  void abort();

 private:
  Bus& push(std::uint32_t op, std::uint32_t operand = 0, std::uint32_t flags = 0);
  void push_transfer(std::uint32_t op, std::size_t bytes, Transfer how);
  void configure(std::uint32_t offset, std::uint32_t value);
  template <typename Done>
  void wait_until(Done done, Port::Duration look_every);
  void serve_interrupt();
  Port::Duration patience() const;
  [[noreturn]] void give_up(const char* what);

  Port& port_;
  Capabilities capabilities_;
  std::optional<Counts> counts_;
  std::optional<EccLayout> ecc_;
  Port::Duration timeout_{};
  std::uint32_t timeout_clocks_ = 0;
  unsigned chip_ = 0;
  unsigned free_places_ = 0;  ///< At least so many, so that most pushes need not ask.
  bool done_ = false;
  std::deque<std::uint8_t> statuses_;
  std::deque<PageVerdict> verdicts_;
};

}  // namespace veriflash::onfi
