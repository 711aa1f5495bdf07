// What a player must print for a script, on any simulator.
#pragma once

#include <string>

#include "core/text.hpp"
#include "report/report.hpp"
#include "simulators/script.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"

namespace veriflash::test {

/// A JSON report, but for the rules that its simulator cannot check.
inline std::string without_blind_spots(const std::string& json) {
  Report report = from_json(json, "the report");
  for (DeviceReport& device : report.devices) device.unchecked.clear();
  return to_json(report);
}

/// `expected` is the script's `two_state` or `four_state`. Both shells must find the script's
/// errors, and nothing else.
inline void check_played(const Transcript& run, const Script& script, Lines expected) {
  INFO(run.text);
  expected.emplace_back("> end");
  CHECK(run.lines("> ") == expected);
  for (const char* shell : {"inout", "split"}) {
    for (const std::string& error : script.errors) {
      const auto line = format("veriflash: error: player.{}{}: {}: ", shell, script.family, error);
      CHECK(run.lines(line).size() == 1);
    }
  }
  CHECK(run.lines("veriflash: error").size() == 2 * script.errors.size());
  // The shells of the other families are idle.
  for (const std::string& warning : run.lines("veriflash: warning")) {
    CHECK_THAT(warning, contains(": no-activity: ") && !contains(format("t{}: ", script.family)));
  }
  CHECK(run.lines("veriflash: hint").empty());
  CHECK(run.status == 1);
}

}  // namespace veriflash::test
