// One frame, from CS# low to CS# high: turns clocks into an opcode, an address and data bytes.
#pragma once

#include <cstdint>

#include "spinand/decoder.hpp"

namespace veriflash::spinand {

/// The bits of one output clock.
struct OutputBits {
  std::uint16_t lanes = 0;
  std::uint16_t value = 0;
  bool defined = true;
};

class Frame {
 public:
  enum class Phase : std::uint8_t {
    closed,
    opcode,
    lead,
    address,
    dummy,
    data_in,
    data_out,
    complete,  ///< The command has all that it takes, and waits for CS# to rise.
    ignored,   ///< The chip is in standby until CS# rises.
  };

  Frame(Decoder& decoder, Checker& checker) : decoder_(decoder), checker_(checker) {}

  void open(Time now);
  /// SCLK rose. `unknown` are the lanes that are X or floating.
  void clock(Time now, std::uint16_t lanes, std::uint16_t unknown);
  /// CS# rose. `wp_low` is the level of WP#.
  void close(Time now, bool wp_low);
  /// The rest of the frame is lost, and its command does not act.
  void abandon(Time now);
  /// The same, and the frame is over.
  void drop(Time now) {
    abandon(now);
    phase_ = Phase::closed;
  }

  /// The lanes that the next rising edge of SCLK samples.
  std::uint16_t sampled_lanes() const { return sampled_lanes_; }
  /// What the next falling edge of SCLK puts out, in the phase `data_out`.
  OutputBits next_output() const { return bits_of(bits_ == 0 ? decoder_.next_byte() : out_); }
  /// SCLK fell. A byte is fixed at its first bit, so that a live status cannot tear.
  OutputBits shift_output();
  /// What a recorded chip answered to the last `shift_output`.
  void follow_output(Time now, std::uint16_t bus);

  Phase phase() const { return phase_; }
  bool is_open() const { return phase_ != Phase::closed; }
  Time opened_at() const { return opened_at_; }
  std::uint64_t clocks() const { return clocks_; }
  /// Null until the opcode is complete and accepted. It outlasts the frame.
  const Command* command() const { return command_; }

 private:
  static constexpr std::uint16_t lowest_lanes(unsigned count) { return (1U << count) - 1; }

  void enter(Phase phase);
  void finish_field(Time now);
  void finish_opcode(Time now);
  void finish_address(Time now);
  void finish_input_byte(Time now);
  void report_unknown_bits(Time now, std::string_view field);
  void report_length(Time now, std::string message);
  OutputBits bits_of(OutputByte byte) const;

  Decoder& decoder_;
  Checker& checker_;
  Phase phase_ = Phase::closed;
  const Command* command_ = nullptr;
  Shape shape_;
  Time opened_at_;
  std::uint64_t clocks_ = 0;
  bool unknown_reported_ = false;

  // The field that is being clocked: an opcode, an address, the dummy clocks or a data byte.
  std::uint16_t sampled_lanes_ = 0;
  unsigned bits_per_clock_ = 1;
  unsigned field_bits_ = 0;
  unsigned bits_ = 0;
  std::uint32_t value_ = 0;
  std::uint32_t unknown_ = 0;
  OutputByte out_;

  unsigned shifted_bit_ = 0;  ///< `bits_` at the last `shift_output`.
  std::uint8_t followed_ = 0;
};

// These run on every clock.

inline void Frame::clock(Time now, std::uint16_t lanes, std::uint16_t unknown) {
  ++clocks_;
  value_ = value_ << bits_per_clock_ | (lanes & sampled_lanes_);
  unknown_ = unknown_ << bits_per_clock_ | (unknown & sampled_lanes_);
  bits_ += bits_per_clock_;
  if (bits_ == field_bits_) finish_field(now);
}

inline OutputBits Frame::shift_output() {
  if (bits_ == 0) out_ = decoder_.next_byte();
  shifted_bit_ = bits_;
  return bits_of(out_);
}

inline OutputBits Frame::bits_of(OutputByte byte) const {
  const std::uint16_t lanes = lowest_lanes(bits_per_clock_);
  const std::uint16_t value = (byte.value >> (8 - bits_ - bits_per_clock_)) & lanes;
  // A single lane answers on SO, which is SIO1.
  if (bits_per_clock_ == 1) return {0b10, static_cast<std::uint16_t>(value << 1), byte.defined};
  return {lanes, value, byte.defined};
}

}  // namespace veriflash::spinand
