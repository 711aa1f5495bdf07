// A pin-level host for the NOR model. Its cycles are slow enough for every speed grade.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/probe.hpp"
#include "support/vectors.hpp"

namespace veriflash::test::parallel_nor {

using namespace veriflash::nor;  // the pins

constexpr const char* kPart = "MX29GL512F";
constexpr std::uint32_t kSectorBytes = 128 * 1024;
constexpr std::uint64_t kPassword = 0x0123'4567'89AB'CDEF;

constexpr std::uint16_t kBit7 = 0x80, kBit6 = 0x40, kBit5 = 0x20, kBit3 = 0x08;

// Compared with, so that a failure shows what was found.
inline const std::string kSilence;
inline const Names kNone;

enum class Width { word, byte };

struct Write {
  std::uint32_t address;
  std::uint16_t data;
};

/// One pin change of a hand-made wave. `kBusPin` drives the data bus.
struct Edge {
  Time at;
  Pin pin;
  std::uint32_t value;
};

std::uint32_t from_hex(const std::string& text);

/// The cycles of a row of vectors/nor/commands.tsv.
std::vector<Write> cycles_of(const std::string& command, Width width, std::uint32_t address = 0,
                             std::uint64_t data = 0);

/// Addresses are those on the bus: they count words in word mode, and bytes in byte mode.
class Host : public Probe {
 public:
  explicit Host(const std::string& options = "", Width width = Width::word,
                const std::string& part = kPart, Setup setup = {});

  Width width() const { return width_; }
  std::uint32_t unit_bytes() const { return width_ == Width::byte ? 1 : 2; }
  std::uint16_t ones() const { return width_ == Width::byte ? 0xFF : 0xFFFF; }
  std::uint32_t sector(std::uint32_t n) const { return n * (kSectorBytes / unit_bytes()); }
  std::uint32_t word(std::uint32_t n) const { return n * 2 / unit_bytes(); }

  Host& address(std::uint32_t address);
  Host& write(std::uint32_t address, std::uint16_t data);
  Host& command(const std::string& name, std::uint32_t address = 0, std::uint64_t data = 0);
  /// All but the last cycle, which it gives back.
  Write almost(const std::string& name, std::uint32_t address = 0, std::uint64_t data = 0);
  /// When the last `write` ended.
  Time write_end() const { return write_end_; }
  /// Plays `edges`, whose times count from now.
  Host& play(std::vector<Edge> edges);

  Outputs sample(std::uint32_t address);
  /// Fails the test unless the data is valid.
  std::uint16_t read(std::uint32_t address);
  /// The same for status, but without Q7, which is not valid at every address.
  std::uint16_t read_status(std::uint32_t address);
  bool toggles(std::uint32_t address);

  /// Waits until RY/BY# is high, and gives the time since the last write.
  Time finish();
  Host& program(std::uint32_t address, std::uint16_t data);
  Host& load_buffer(std::uint32_t address, const std::vector<std::uint16_t>& data);
  Host& suspend_erase(std::uint32_t sector_number);
  Host& suspend_program(std::uint32_t address, std::uint16_t data);
  /// Enters a protection set, runs one of its commands to the end, and leaves.
  Host& in_set(const std::string& set, const std::string& name, std::uint32_t address = 0,
               std::uint64_t data = 0);
  std::uint16_t read_in_set(const std::string& set, std::uint32_t address = 0);
  /// Programs kPassword, chooses password mode and resets.
  Host& choose_password_mode();
  Host& reset();
  Host& power_cycle();

  /// The back door, a bus word at a time.
  std::uint16_t stored(std::uint32_t address);
  Host& store(std::uint32_t address, std::uint16_t data);
  std::string state();
  /// "name outcome" for each logged operation.
  Names log();

 private:
  Width width_;
  Time write_end_;
};

}  // namespace veriflash::test::parallel_nor
