// The NOR rig as the tests use it, and a logic analyser for its pins.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/text.hpp"
#include "drivers/nor/regs.hpp"
#include "rigs/nor/board.hpp"
#include "support/catch.hpp"

namespace Catch {
template <>
struct StringMaker<veriflash::nor_driver::Result> {
  static std::string convert(veriflash::nor_driver::Result result) {
    return std::string(describe(result));
  }
};

template <>
struct StringMaker<std::vector<std::uint8_t>> {
  static std::string convert(const std::vector<std::uint8_t>& bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) text += veriflash::format("{:02X} ", byte);
    return text;
  }
};
}  // namespace Catch

namespace veriflash::test {

using namespace nor_regs;
using namespace std::chrono_literals;
using bench::Burst;
using nor_driver::Result;
using nor_driver::Verify;
using Bytes = std::vector<std::uint8_t>;
using Rules = std::vector<std::string>;

inline const Rules kNone;
constexpr std::uint32_t kSector = 128 * 1024;
constexpr std::uint32_t kChipBytes = 512 * kSector;

struct Setting {
  std::string part = "MX29GL512F";
  unsigned mhz = 100;
  bool byte_mode = false;
  std::vector<std::string> chip = {};
  unsigned stall_percent = 0;
  bool skip_idle = true;
  bool open = true;  ///< Whether the driver has set the controller up.
};

bench::RigOptions rig_options(const Setting& setting);

/// Seeded bytes, none of them FFh.
Bytes pattern(std::size_t size, std::uint64_t seed = 1);

class Board : public bench::NorBoard {
 public:
  explicit Board(const Setting& setting = {});

  nor_driver::Sequencer& sequencer() { return flash().sequencer(); }
  std::uint32_t status(Field field) { return field.get(read(kRegStatus)); }

  /// Puts a pattern into the array by the back door, and returns it.
  Bytes preload(std::uint32_t address, std::size_t size);
  /// The array, through the window. It needs no driver.
  Bytes window(std::uint32_t address, std::size_t size);
  /// The bytes that count in the beats of a burst that has been requested.
  Bytes finish_burst(const Burst& burst);

  /// The rules that the chip has named so far, errors and warnings alike, in alphabetical order.
  Rules broken_rules();
};

/// Records every change of the pins, as long as it lives.
class Analyser final : public bench::Agent {
 public:
  struct Sample {
    std::int64_t ps;
    bench::NorPins pins;
    bool operator==(const Sample&) const = default;
  };
  /// The address as the datasheet gives it for that bus width, and the data.
  using Write = std::pair<std::uint32_t, unsigned>;

  explicit Analyser(Board& board) : board_(board) { board.attach(this); }
  ~Analyser() override { board_.attach(&board_.master()); }

  const std::vector<Sample>& samples() const { return samples_; }
  std::vector<Write> writes() const;
  /// When the writes of that byte ended.
  std::vector<Time> times_of(std::uint8_t data) const;
  /// How often OE# fell.
  unsigned accesses() const;
  /// The address of a sample, A-1 included.
  std::uint32_t address(const Sample& sample) const;

  void sample() override;
  void drive(const bench::Stalls& stalls, std::uint64_t clock) override {
    board_.master().drive(stalls, clock);
  }
  bool resting() const override { return board_.master().resting(); }
  void reset() override { board_.master().reset(); }
  std::uint64_t bytes_moved() const override { return board_.master().bytes_moved(); }

 private:
  std::vector<Sample> ends_of_writes() const;

  Board& board_;
  std::vector<Sample> samples_;
};

}  // namespace veriflash::test
