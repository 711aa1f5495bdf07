// When the chip drives I/O, and when the word on it is valid.
#pragma once

#include "core/capture.hpp"
#include "core/output_window.hpp"
#include "nand/read_path.hpp"

namespace veriflash::nand {

inline Level level_of(const Pins& pins, Pin pin) {
  if (!pins.known(pin)) return Level::unknown;
  return pins.high(pin) ? Level::high : Level::low;
}

/// A small value, so that `Bus::preview` can work on a copy.
class OutputStage {
 public:
  OutputStage(const Context& context, const AcTable& ac, const ReadPath& read_path,
              std::uint16_t lanes)
      : ac_(&ac),
        read_path_(&read_path),
        lanes_(lanes),
        gives_way_(context.shares_wires()),
        nets_(context.nets),
        window_(context.options.windows) {}

  /// CE# going high and low again inside one RE# pulse is no new read, and brings back the word.
  bool starts_read(const Instant& instant) const { return enables_output(instant) && !launched_; }
  /// Whether `drive` has anything to do.
  bool affected_by(const Instant& instant) const {
    return live_ || instant.changed(ce_n) || instant.changed(re_n) ||
           (instant.fell(we_n) && gives_way_);
  }
  void drive(const Instant& instant);
  /// Tells read capture what `drive` is about to do.
  void announce(const Instant& instant, Capture& capture) const;
  /// After a write cycle, a status on the pins no longer follows the chip.
  void freeze() { live_ = false; }

  Outputs at(Time now) const { return window_.at(now); }
  std::optional<TurnOff> turn_off() const;
  bool launched() const { return launched_; }
  bool word_defined() const { return word_.defined(); }
  Time re_fell() const { return re_fell_; }

 private:
  bool enables_output(const Instant& instant) const;
  Bound access(const Instant& instant) const;

  const AcTable* ac_;
  const ReadPath* read_path_;
  std::uint16_t lanes_;
  bool gives_way_;
  Nets nets_;

  OutputWindow window_;
  Word word_;              ///< The last one launched.
  bool launched_ = false;  ///< RE# has stayed low since then.
  bool live_ = false;      ///< It is the status, and follows the chip until RE# or CE# rises.
  Time ce_fell_ = Time::never();  ///< While CE# is low.
  Time re_fell_ = Time::never();  ///< While RE# is low, whoever is selected.
  Time deselected_ = Time::never();
};

}  // namespace veriflash::nand
