// What the tests of the three controllers share.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "chip/catalog.hpp"
#include "core/text.hpp"
#include "harness/controller.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace veriflash::bench {
std::unique_ptr<Controller> make_nor_controller();
std::unique_ptr<Controller> make_onfi_controller();
std::unique_ptr<Controller> make_qspi_controller();
}  // namespace veriflash::bench

namespace veriflash::test {

/// The MB/s of simulated time at which `work` moves `bytes`.
template <class Work>
double rate_of(bench::Session& session, std::size_t bytes, Work work) {
  const Time start = session.rig().time();
  work();
  return static_cast<double>(bytes) * 1e6 /
         static_cast<double>((session.rig().time() - start).ps());
}

/// A part file that differs from `base` by `changes`.
inline std::string own_part(const Scratch& scratch, const std::string& base,
                            const std::string& changes) {
  return scratch.write("own.toml",
                       format("format = 1\nname = \"OWN\"\nbase = \"{}\"\n{}\n", base, changes));
}

/// Checks that a seed of `regress` passes, and returns what it did.
inline std::map<std::string, std::uint64_t> check_seed(
    const bench::Controller& controller, const std::string& part, std::uint64_t seed,
    const std::vector<std::string>& settings = {}) {
  CAPTURE(part, seed);
  const PartFile file = load_part(part);
  std::uint64_t errors = 1;
  bench::RigOptions given{.part = part, .clock_hz = 0, .settings = settings};
  given.print = [](const std::string& finding) { UNSCOPED_INFO(finding); };
  given.on_finish = [&](const Report& report) { errors = report.devices.at(0).errors(); };
  bench::Trial trial(seed, given, controller.default_clock_hz(file));
  CHECK_NOTHROW(controller.regress(file, trial));
  CHECK(errors == 0);
  return trial.counts();
}

}  // namespace veriflash::test
