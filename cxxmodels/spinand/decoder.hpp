// Turns a frame's bytes into commands, decides which the chip accepts, and hands them to the paths.
#pragma once

#include "spinand/read_path.hpp"

namespace veriflash::spinand {

class Decoder {
 public:
  Decoder(const Part& part, Context& context, Registers& registers, Engine& engine,
          ReadPath& read_path, WritePath& write_path, std::function<void(Time)> reset)
      : part_(part),
        context_(context),
        registers_(registers),
        engine_(engine),
        read_path_(read_path),
        write_path_(write_path),
        reset_(std::move(reset)) {}

  // All that `Frame` asks, in the order of a frame.
  /// Null if the chip ignores the frame. `start` is when CS# fell.
  const Command* begin(std::uint8_t opcode, Time start, Time now);
  Shape shape() const;
  /// The address bits that the command looks at.
  std::uint32_t address_mask() const {
    return used_address_bits(transfer_.action(), part_.geometry);
  }
  /// `sent` is the whole address field, with 0 for a bit that is X or floating.
  void set_address(std::uint32_t sent, Time now);
  OutputByte next_byte() const { return read_path_.next_byte(transfer_); }
  /// The host has clocked all of `next_byte()`.
  void byte_read(Time now);
  void byte_written(std::uint8_t value, Time now);
  /// CS# rose, and the command acts. `wp_low` is the level of WP#.
  void end(Time now, bool wp_low);
  /// The frame is lost: a command that acts when CS# rises does not.
  void cancel(Time now);
  /// A recorded chip answered `value` in place of `next_byte()`.
  void follow_byte(std::uint8_t value, Time now);

  /// The command of the present or last frame.
  const Transfer& transfer() const { return transfer_; }
  /// A recorded chip is known to be ready.
  void follow_ready(Time now);
  /// The next command need not wait for tRST after a continuous read.
  void clear_read_recovery() { recovery_start_ = Time::never(); }

 private:
  bool accepts(const Command& command, Time start, Time now);
  void check_read_recovery(const Command& command, Time start, Time now);
  void end_continuous_read(Time now, bool lost);
  void log(Time now, std::string_view outcome = "ok") const;

  const Part& part_;
  Context& context_;
  Registers& registers_;
  Engine& engine_;
  ReadPath& read_path_;
  WritePath& write_path_;
  std::function<void(Time)> reset_;  ///< Carries out FFh.

  Transfer transfer_;
  std::uint8_t feature_value_ = 0;  ///< The data byte of 1Fh.
  Time recovery_start_ = Time::never();
  bool cont_cleared_ = false;  ///< Since `recovery_start_`.
};

}  // namespace veriflash::spinand
