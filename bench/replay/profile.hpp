// What replay knows about each family beyond its model: how people name its pins, which of them a
// wave can do without, and where its cycles are. Lists are words with spaces between them.
#pragma once

#include <span>
#include <string_view>

#include "core/family.hpp"

namespace veriflash::replay {

struct Spelling {
  std::string_view pin;
  std::string_view names;
  /// Names that other things have too. They count only beside pins with the same prefix.
  std::string_view weak_names;
  /// The rules that rest on this pin, though none of their two events is on it.
  std::string_view rules;
  int lane = -1;  ///< For a lane of the bus that has a name of its own.
};

struct Profile {
  std::string_view select;     ///< A wave holds a chip for each signal of this name.
  std::string_view strobe;     ///< Chips on one bus share it.
  std::string_view essential;  ///< The pins without which nothing can be checked.
  unsigned lanes;              ///< The most that a part has.
  std::span<const Spelling> spellings;
  /// Whether the instant is a part of a bus cycle of this chip.
  bool (*is_cycle)(const Instant& instant);
  /// Whether the host is done with the word that the chip has been putting out.
  bool (*ends_word)(const Instant& instant);
  /// Whether that word may still be on its way then, as on NAND with EDO.
  bool word_may_be_late;
};

const Profile& profile_of(const Family& family);
bool lists(std::string_view list, std::string_view word);

}  // namespace veriflash::replay
