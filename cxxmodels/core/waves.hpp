// What a family says about recorded waves: how people name its pins, which of them a wave can do
// without, and where its cycles are. Lists are words with spaces between them.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "core/instant.hpp"

namespace veriflash {

constexpr std::string_view kPowerNames = "vcc vdd";
constexpr std::string_view kSelectNames = "ce cs chipenable chipselect";
constexpr std::string_view kReadyNames = "rb rnb rbsy rby ryby rdybsy rdybusy readybusy";

struct Spelling {
  std::string_view pin;
  std::string_view names;
  /// Names that other things have too. They count only beside pins with the same prefix.
  std::string_view weak_names;
  /// The rules that rest on this pin, though none of their two events is on it.
  std::string_view rules;
  int lane = -1;  ///< For a lane of the bus that has a name of its own.
};

struct WaveProfile {
  std::string_view select;     ///< A wave holds a chip for each signal of this name.
  std::string_view strobe;     ///< Chips on one bus share it.
  std::string_view essential;  ///< The pins without which nothing can be checked.
  unsigned lanes;              ///< The most that a part has.
  std::span<const Spelling> spellings;
  /// The rules that rest on all that was written before, which a wave with a gap does not show.
  std::string_view rules_of_history;
  /// Whether the instant is a part of a bus cycle of this chip.
  bool (*is_cycle)(const Instant& instant);
  /// Whether the host is done with the word that the chip has been putting out.
  bool (*ends_word)(const Instant& instant);
  /// Whether that word may still be on its way then, as on NAND with EDO.
  bool word_may_be_late;
  std::string_view controller_view;  ///< The GTKWave view in waves/ of the family's controller.
};

/// Keeps a model in step with the chip in a recorded wave, which may be faster than the model.
class WaveFollower {
 public:
  virtual ~WaveFollower() = default;

  /// The ready pin rose at `now`. Call it after the step at `now`: what was keeping the pin low
  /// ends.
  virtual void follow_ready(Time now) = 0;
  /// The chip answered `bus` on the read strobe or clock that is being answered. Call it once per
  /// word that the chip puts out, after a step and before the step with the edge that launches the
  /// next word or deselects. If the word completes a status that says "ready", the operation ends.
  virtual void follow_output(Time now, std::uint16_t bus) = 0;
};

}  // namespace veriflash
