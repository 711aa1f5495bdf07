// What the tests of read capture ask of a chip's report.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "report/report.hpp"
#include "support/catch.hpp"

namespace veriflash::test {

/// The least slack of a rule that must have been exercised.
inline std::int64_t slack_ps(const DeviceReport& device, const std::string& rule) {
  CAPTURE(rule);
  const auto row = std::ranges::find(device.timing, rule, &TimingRow::rule);
  REQUIRE((row != device.timing.end() && row->worst));
  return row->slack().value_or(Time()).ps();
}

/// Checks that `sample()` came for all words but so many, and for nothing else.
inline void check_all_sampled(const DeviceReport& device, std::uint64_t but = 0) {
  REQUIRE(device.capture.has_value());
  const CaptureCounts counts = device.capture->counts;
  CHECK(counts.checked_words > 0);
  CHECK(counts.checked_words + but == counts.words);
  CHECK(counts.stray_samples == 0);
}

}  // namespace veriflash::test
