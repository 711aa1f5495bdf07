// The pin changes of one instant, and the kinds of instant that get code of their own.
#pragma once

#include <cstdint>
#include <iterator>

#include "veriflash/pins.hpp"

namespace veriflash {

/// All pin changes of one instant. The first levels, and changes to or from X, are no edges.
/// Unknown pins, and lanes that the host does not drive, read as 0.
struct Instant {
  Time at;
  const Pins& before;
  const Pins& after;
  std::uint64_t restless = ~std::uint64_t{0};  ///< No other pin has changed.
  /// The lanes on which the host changed its value, began to drive or let go.
  std::uint16_t changed_lanes = (before.bus ^ after.bus) | (before.bus_driven ^ after.bus_driven) |
                                (before.bus_unknown ^ after.bus_unknown);

  bool rose(Pin pin) const { return may_change(pin) && before.low(pin) && after.high(pin); }
  bool fell(Pin pin) const { return may_change(pin) && before.high(pin) && after.low(pin); }
  /// Unlike an edge, this includes a change to or from X.
  bool changed(Pin pin) const {
    return may_change(pin) &&
           (((before.level ^ after.level) | (before.unknown ^ after.unknown)) & pin.mask()) != 0;
  }
  /// Time has moved, and no pin.
  bool still() const { return &before == &after; }

 private:
  bool may_change(Pin pin) const { return (restless & pin.mask()) != 0; }
};

/// A kind of instant that a transfer repeats for every word, as masks of pins. A pin that is not
/// named stands still at either level, none is unknown, and the data bus is free.
struct CommonInstant {
  std::uint64_t high = 0;
  std::uint64_t low = 0;
  std::uint64_t rises = 0;
  std::uint64_t falls = 0;
  std::uint64_t free = 0;  ///< These may change.
};

/// Calls `action` with `instant` if that is of one of the `kKinds`, and says whether it was.
///
/// This changes no result. It only hands `action` the levels as constants, so that the compiler
/// makes a copy of it for each kind, without the branches that the kind cannot take.
template <const auto& kKinds, std::size_t kIndex = 0, typename Action>
bool if_common(const Instant& instant, Action action) {
  if constexpr (kIndex == std::size(kKinds)) {
    return false;
  } else {
    constexpr CommonInstant kKind = kKinds[kIndex];
    constexpr std::uint64_t kEdges = kKind.rises | kKind.falls;
    constexpr std::uint64_t kNamed = kKind.high | kKind.low | kEdges;
    if (kIndex == 0 && (instant.before.unknown | instant.after.unknown) != 0) return false;
    if (((instant.before.level ^ instant.after.level) & ~kKind.free) != kEdges ||
        (instant.before.level & kNamed) != (kKind.high | kKind.falls)) {
      return if_common<kKinds, kIndex + 1>(instant, action);
    }
    const auto with = [](const Pins& pins, std::uint64_t high) {
      return Pins{(pins.level & ~kNamed) | high, 0, pins.bus, pins.bus_driven, pins.bus_unknown};
    };
    const Pins before = with(instant.before, kKind.high | kKind.falls);
    const Pins after = with(instant.after, kKind.high | kKind.rises);
    action(Instant{instant.at, before, after, kEdges | kKind.free, instant.changed_lanes});
    return true;
  }
}

}  // namespace veriflash
