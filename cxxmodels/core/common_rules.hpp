// The rules that every family has. They follow its own rules in its table.
#pragma once

#include <array>
#include <cstddef>

#include "core/rule.hpp"

namespace veriflash {

enum class CommonRule { capture_setup, capture_hold, no_activity, no_power, chip_contention };

constexpr Event kHostSampled{"the host sampled"};

// clang-format off
constexpr auto kCommonRules = std::to_array<RuleInfo>({
    at_least("capture-setup", "data valid to sample", {"the data became valid"}, kHostSampled,
        "The host must not sample read data before it is valid; the option sample, or a call of sample(), gives the sample point."),
    at_least("capture-hold", "sample to data invalid", kHostSampled, {"the data stopped being valid"},
        "The host must sample read data before it stops being valid."),
    protocol_warning("no-activity",
        "A run in which the chip saw no bus cycle, or ignored every one, has checked nothing.", 0),
    protocol_warning("no-power",
        "The chip ignores a bus cycle while VCC is low.", vcc.mask()),
    protocol_warning("chip-contention",
        "Two chips on one bus must not drive it at the same time.", 0),
});
// clang-format on

constexpr bool is_capture_rule(std::string_view name) {
  return name == kCommonRules[static_cast<std::size_t>(CommonRule::capture_setup)].name ||
         name == kCommonRules[static_cast<std::size_t>(CommonRule::capture_hold)].name;
}

template <std::size_t kCount>
constexpr auto with_common_rules(const std::array<RuleInfo, kCount>& own) {
  std::array<RuleInfo, kCount + kCommonRules.size()> table{};
  for (std::size_t i = 0; i < table.size(); ++i) {
    table.at(i) = i < kCount ? own.at(i) : kCommonRules.at(i - kCount);
  }
  return table;
}

}  // namespace veriflash
