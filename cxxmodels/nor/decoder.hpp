// Follows write cycles through the sequences of Table 3, and decides which commands the chip
// admits in its present state.
#pragma once

#include "nor/command_sets.hpp"
#include "nor/read_path.hpp"
#include "nor/write_path.hpp"

namespace veriflash::nor {

/// The pins that a write cycle depends on; the others are "don't care".
struct PinsUsed {
  std::uint32_t address_bits;
  bool word = false;  ///< Q15..Q8, in word mode.
};

class Decoder {
 public:
  Decoder(Context& context, const Part& part, Journal& journal, Protection& protection,
          Engine& engine, Sequence& sequence, ReadPath& read_path, WritePath& write_path,
          CommandSets& command_sets)
      : context_(context),
        part_(part),
        journal_(journal),
        protection_(protection),
        engine_(engine),
        sequence_(sequence),
        read_path_(read_path),
        write_path_(write_path),
        command_sets_(command_sets) {}

  PinsUsed pins_used(std::uint8_t code) const;
  /// False only if `cycle` is sure to leave RY/BY# high.
  bool may_get_busy(const Cycle& cycle) const;
  void write(const Cycle& cycle);
  /// Takes a write that had X on a pin that matters.
  void write_unknown();
  /// Whether the last write meant nothing to the chip.
  bool ignoring() const { return sequence_.dropping(); }
  std::uint8_t last_command() const { return last_command_; }
  std::uint32_t last_address() const { return last_address_; }

 private:
  using Phase = Engine::Phase;

  Mode mode() const { return read_path_.mode(); }
  void write_asleep(const Cycle& cycle);
  void write_busy(const Cycle& cycle);
  void write_in_window(const Cycle& cycle);
  void write_aborted(const Cycle& cycle);
  void write_first(const Cycle& cycle);
  void write_next(const Cycle& cycle);
  void write_command(const Cycle& cycle);
  void begin_program(const Cycle& cycle);
  void suspend(const Cycle& cycle);
  void resume(const Cycle& cycle);
  void reset_command(const Cycle& cycle);
  void enter(Mode next, std::string_view name, const Cycle& cycle);
  void enter_set(Mode set, std::string_view name, const Cycle& cycle);
  void unknown(const Cycle& cycle);
  // Why the mode, or a suspend, forbids a command. They are empty if it does not.
  std::string_view mode_restriction() const;
  std::string_view suspend_restriction() const;

  Context& context_;
  Checker& checker_ = context_.checker;
  const Part& part_;
  Journal& journal_;
  Protection& protection_;
  Engine& engine_;
  Sequence& sequence_;
  ReadPath& read_path_;
  WritePath& write_path_;
  CommandSets& command_sets_;

  std::uint8_t last_command_ = 0;
  std::uint32_t last_address_ = 0;
};

}  // namespace veriflash::nor
