// A rule is a row in its family's table. Messages, reports and the docs are made from the rows.
#pragma once

#include <cstdint>
#include <string_view>

#include "veriflash/finding.hpp"
#include "veriflash/pins.hpp"

namespace veriflash {

// Places beyond the input pins, so that one mask can name any pin that a rule needs to see.
constexpr Pin kHostEnablePin{61};
constexpr Pin kReadyPin{62};
constexpr Pin kBusPin{63};

enum class RuleKind { minimum, maximum, protocol };

/// One end of a measured gap, such as {"WE# rose", we_n.mask()}.
struct Event {
  std::string_view text;
  std::uint64_t pins = 0;
};

struct RuleInfo {
  std::string_view name;  ///< The datasheet's symbol, or a kebab-case name.
  RuleKind kind = RuleKind::protocol;
  Severity severity = Severity::error;
  std::string_view gap;  ///< What is measured: "WE# high to RE# low".
  Event from;
  Event to;
  std::string_view explanation;  ///< One sentence.

  /// The pins without which a recorded wave cannot be held against this rule.
  constexpr std::uint64_t pins() const { return from.pins | to.pins; }
  constexpr RuleInfo as_warning() const {
    RuleInfo rule = *this;
    rule.severity = Severity::warning;
    return rule;
  }
};

constexpr RuleInfo at_least(std::string_view name, std::string_view gap, Event from, Event to,
                            std::string_view explanation) {
  return {name, RuleKind::minimum, Severity::error, gap, from, to, explanation};
}

constexpr RuleInfo at_most(std::string_view name, std::string_view gap, Event from, Event to,
                           std::string_view explanation) {
  return {name, RuleKind::maximum, Severity::error, gap, from, to, explanation};
}

constexpr RuleInfo protocol_error(std::string_view name, std::string_view explanation,
                                  std::uint64_t pins = kBusPin.mask()) {
  return {name, RuleKind::protocol, Severity::error, {}, {}, {{}, pins}, explanation};
}

constexpr RuleInfo protocol_warning(std::string_view name, std::string_view explanation,
                                    std::uint64_t pins = kBusPin.mask()) {
  return protocol_error(name, explanation, pins).as_warning();
}

/// Every family's table holds this row; `Model` itself checks it.
constexpr RuleInfo kBusContention{
    .name = "bus-contention",
    .from = {"the read ended"},
    .to = {"the host began to drive", kBusPin.mask() | kHostEnablePin.mask()},
    .explanation = "The host and the chip must not drive a lane at the same time."};

}  // namespace veriflash
