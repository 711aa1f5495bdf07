// What the models have only for speed. None of it changes a result.
//
// A bus layer lists the edges of a data transfer as its `kCommonInstants`, befriends `Model`, and
// overrides `Model::run` with a flattened call of `run_as`. The compiler then inlines its `preview`
// and `commit`, and makes a copy of them for each kind of edge.
#pragma once

#include <array>
#include <cstdint>
#include <iterator>

#include "core/instant.hpp"

namespace veriflash {

/// `Outputs` in two machine words, as they travel from a model to a simulator.
struct Answer {
  /// Ready, and nothing driven.
  static constexpr std::uint64_t kIdle = std::uint64_t{1} << 48;

  std::uint64_t pins = kIdle;  ///< {ready, invalid[15:0], driven[15:0], bus[15:0]}
  Time next = Time::never();

  static Answer of(const Outputs& out) {
    return {out.bus | std::uint64_t{out.driven} << 16 | std::uint64_t{out.invalid} << 32 |
                std::uint64_t{out.ready} << 48,
            out.next};
  }
  std::uint16_t driven() const { return field(1); }
  Outputs outputs() const { return {field(0), driven(), field(2), field(3) != 0, next}; }

 private:
  std::uint16_t field(unsigned index) const {
    return static_cast<std::uint16_t>(pins >> 16 * index);
  }
};

/// `condition ? yes : no` without a branch, for a condition that follows random data.
constexpr Time either(bool condition, Time yes, Time no) {
  return Time::from_ps(no.ps() ^ ((yes.ps() ^ no.ps()) & -std::int64_t{condition}));
}

/// A kind of instant that a transfer repeats for every word, as masks of pins. A pin that is not
/// named stands still at either level, none is unknown, and the data bus is free.
struct CommonInstant {
  std::uint64_t high = 0;
  std::uint64_t low = 0;
  std::uint64_t rises = 0;
  std::uint64_t falls = 0;
  std::uint64_t free = 0;  ///< These may change.
};

using NoCommonInstants = std::array<CommonInstant, 0>;

/// Calls `action` with `instant` if that is of one of the `kKinds`, and says whether it was.
///
/// It hands `action` the levels as constants, so that the compiler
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
