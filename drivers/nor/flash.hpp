// A parallel NOR flash behind vf_nor_ctrl: identify, read, program and erase.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "drivers/nor/cfi.hpp"
#include "drivers/nor/sequencer.hpp"
#include "drivers/nor/timing.hpp"

namespace veriflash::nor_driver {

// The controller's read window. In firmware this is memcpy, past any cache.
class Window {
 public:
  virtual ~Window() = default;
  virtual void read(std::uint32_t address, std::span<std::uint8_t> bytes) = 0;
};

struct [[nodiscard]] Outcome {
  Result result = Result::ok;
  // Where it went wrong: the buffer, the sector, or for a mismatch the byte.
  std::uint32_t address = 0;

  explicit operator bool() const { return result == Result::ok; }
};

// A chip ignores a program or an erase of a protected sector without reporting anything, so only
// reading back tells that the work was done.
enum class Verify { no, yes };

struct Identity {
  std::uint8_t manufacturer = 0;
  std::array<std::uint8_t, 3> device{};
};

// Addresses count bytes in both bus widths. No call throws, and the chip reads its array after
// each.
class Flash {
 public:
  Flash(Port& port, Window& window) : sequencer_(port), window_(window) {}

  // Sets the timing and learns the chip. Call it first, and again after a reset of the controller.
  Outcome open(const AcTable& ac = {});
  const Cfi& cfi() const { return cfi_; }
  const Identity& identity() const { return identity_; }
  const Counts& counts() const { return counts_; }

  Outcome read(std::uint32_t address, std::span<std::uint8_t> bytes);
  // Any range, through the write buffer. It stops at the first buffer that goes wrong.
  Outcome program(std::uint32_t address, std::span<const std::uint8_t> bytes,
                  Verify verify = Verify::yes);
  // One bus word, without the stream.
  Outcome program_word(std::uint32_t address, std::uint16_t word, Verify verify = Verify::yes);
  Outcome erase_sector(std::uint32_t address, Verify verify = Verify::yes);
  Outcome erase_chip(Verify verify = Verify::yes);

  // erase_sector() in two halves. Between them only read() may be called.
  Outcome start_erase(std::uint32_t address);
  Outcome finish_erase(Verify verify = Verify::yes);

  // Pulses RESET#, which also frees the sectors that volatile bits protect.
  Outcome reset();

  Sequencer& sequencer() { return sequencer_; }
  // What the driver allows a program of one word, and an erase of one sector.
  Sequencer::Microseconds word_timeout() const;
  Sequencer::Microseconds sector_timeout() const;

 private:
  bool holds(std::uint32_t address, std::uint64_t size) const;
  Outcome set_counts(const Counts& counts);
  Outcome program_buffers(std::uint32_t address, std::span<const std::uint8_t> bytes);
  Outcome program_words(std::uint32_t address, std::span<const std::uint8_t> bytes);
  // Without `bytes`, the range must be blank.
  Outcome compare(std::uint32_t address, std::uint32_t size, const std::uint8_t* bytes = nullptr);

  Sequencer sequencer_;
  Window& window_;
  Cfi cfi_;
  Identity identity_;
  Counts counts_;
  std::uint32_t erasing_ = 0;
};

}  // namespace veriflash::nor_driver
