// A SPI host at the pins of a chip, from single edges up to whole operations.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/probe.hpp"

namespace veriflash::test::spi {

using spinand::cs_n;
using spinand::sclk;

/// Bytes to send, or bytes that were read, where one may also be kInvalid or kFloating.
using Data = std::vector<int>;
constexpr int kInvalid = -1, kFloating = -2;

constexpr const char* k1Gb = "MX35UF1GE4AC";
constexpr const char* k2Gb = "MX35UF2GE4AC";
constexpr int kMain = 2048, kPage = 2112, kPagesPerBlock = 64;
constexpr int kCrbsy = 0x80, kBbmtF = 0x40, kPFail = 0x08, kEFail = 0x04, kWel = 0x02, kOip = 0x01;
constexpr int kOtpProt = 0x80, kOtpen = 0x40, kEccEn = 0x10, kCont = 0x04, kQe = 0x01;
constexpr std::uint16_t kSo = 0x2, kWp = 0x4, kHold = 0x8;

/// Bytes that differ from seed to seed and from column to column.
Data pattern(int size, int seed = 0);
Data slice(const Data& data, int first, int size);
Data operator+(Data first, const Data& second);
/// "C2 92 01"
Data parse_bytes(const std::string& text);

class Host : public Probe {
 public:
  /// `mode` is the SPI mode, 0 or 3.
  explicit Host(int mode = 0, const std::string& options = "", const std::string& part = k1Gb,
                Setup setup = {});

  // The host samples just before SCLK rises, so data is valid only while `low` is tV or more.
  Time low = 10_ns;
  Time high = 10_ns;
  void set_period(Time period);

  // Edges. These take no time.
  void fall() { set(sclk, 0); }
  void rise() { set(sclk, 1); }
  /// Drives the lowest `lanes` lanes, and WP# and HOLD# unless all four are in use.
  void put(int value, int lanes = 1);
  void set_wp(bool level);
  void set_hold(bool level);

  // Parts of a frame. A clock begins with SCLK falling, and ends `high` after it rose.
  void select();
  /// Brings SCLK to rest, raises CS#, and waits for longer than tCS.
  void deselect();
  /// Brings SCLK to rest, where the mode has it low.
  void rest();
  void clock(int value, int lanes = 1);
  void send(const Data& bytes, int lanes = 1);
  /// Clocks with the lowest `lanes` lanes released.
  void dummy(int clocks, int lanes = 1);
  Data receive(int count, int lanes = 1);
  Time deselected_at() const { return deselected_at_; }
  /// Whether the chip drove a lane on which it should not have answered.
  bool saw_stray_output() const { return stray_output_; }

  // Frames, on one lane.
  Data frame(const Data& bytes, int answers = 0);
  void row_command(int opcode, int row) { frame({opcode, row >> 16, row >> 8 & 0xFF, row & 0xFF}); }
  int get_feature(int address) { return frame({0x0F, address}, 1)[0]; }
  void set_feature(int address, int value) { frame({0x1F, address, value}); }
  int status() { return get_feature(0xC0); }
  /// The status whose first bit is put out at exactly `time`.
  int status_at(Time time);
  int ecc_bits() { return status() >> 4 & 3; }
  int ecc_counts() { return frame({0x7C, 0}, 1)[0]; }
  Data read_id() { return frame({0x9F, 0}, 3); }
  Data read_cache(int column, int count);
  void load(int column, const Data& bytes, int opcode = 0x02);

  // Operations. Those that give a number give the status that ended the wait.
  int wait_ready();
  void unlock() { set_feature(0xA0, 0x00); }
  int page_read(int row);
  Data read(int row, int column, int count);
  int execute(int row);
  int program(int row, int column, const Data& bytes);
  int erase(int block);
  int link(int logical, int physical);
  int reset();
  /// Programs the present V2 bits, and `one_time` into register 60h (Figure 34).
  int program_fuses(int one_time = 0);
  void power_cycle();

  // The back door.
  void poke(int row, int column, const Data& bytes);
  Data peek(int row, int column, int count);
  /// Makes the lowest bit of `count` bytes from `column` on read inverted.
  void flip(int row, int column, int count);

  /// The rules that were broken, each once.
  Names broken();

 private:
  int sample(int lanes);
  void update_pins();

  int mode_;
  std::uint16_t data_ = 0;
  std::uint16_t data_lanes_ = 0;
  bool quad_ = false;  ///< SIO2 and SIO3 are data lanes.
  std::uint16_t controls_ = kWp | kHold;
  Time deselected_at_;
  bool stray_output_ = false;
};

}  // namespace veriflash::test::spi
