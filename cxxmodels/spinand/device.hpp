// The device layer, which sees bytes and not edges. It owns the objects below and wires them up.
#pragma once

#include "spinand/decoder.hpp"

namespace veriflash::spinand {

/// The names of `DebugState::state`.
std::span<const std::string_view> state_names();

/// The public methods are all that `Bus` asks. `Frame` talks only to the `Decoder`.
class Device {
 public:
  Device(const Part& part, Context& context);

  /// `history_unknown`: see `Setup::recorded`.
  void power_on(Time now, bool history_unknown);
  void power_off(Time now);
  /// When the chip stops being busy.
  Time deadline() const { return engine_.job().end; }
  void advance(Time now) {
    if (deadline() <= now) engine_.finish(deadline());
  }
  void follow_ready(Time now) { decoder_.follow_ready(now); }

  bool hold_enabled() const { return registers_.pins_enabled(); }
  /// Whether WP# decides the outcome of the present command.
  bool wp_guards_command() const;
  /// The shortest SCLK period that the present command allows.
  Time min_clock_period() const;

  Decoder& decoder() { return decoder_; }
  BackDoor& back_door() { return cells_; }
  DebugState debug() const;

 private:
  void reset(Time now);

  const Part& part_;
  Cells cells_;
  Registers registers_;
  PageCache cache_;
  Engine engine_;
  WritePath write_path_;
  ReadPath read_path_;
  Decoder decoder_;
  bool powered_ = false;
};

}  // namespace veriflash::spinand
