#include "cli/totals.hpp"

#include "cli/terminal.hpp"
#include "cli/timing_table.hpp"

namespace veriflash::bench {
namespace {

void print_regression(const Regression& regression) {
  const std::string seeds = regression.ran().text();
  print_line("{}: seeds {}", trim(regression.part + ' ' + regression.options),
             seeds.empty() ? "none" : seeds);
  std::vector<std::string> operations;
  for (const auto& [name, count] : regression.operations) {
    operations.push_back(format("{} {}", name, count));
  }
  if (!operations.empty()) print_list("Operations", operations);
  if (!regression.failures.empty()) {
    print_line("Failed seeds: {}", regression.ran().without(regression.passed).text());
  }
  if (!regression.missing.empty()) print_line("Missing seeds: {}", regression.missing.text());
  print_line("");
}

}  // namespace

void print_failure(const SeedFailure& failure) {
  print_line("seed {} failed: {}\n  repeat: {}", failure.seed, failure.cause, failure.command);
  std::fflush(stdout);
}

ExitStatus print_totals(const Report& report) {
  bool failed = false;
  BreachRow sum;
  for (const DeviceReport& device : report.devices) {
    print_line("{} ({})", device.instance, device.part);
    print_rules(device);
    print_line("");
    failed |= device.failed;
    sum.add(device.totals());
  }
  std::uint64_t passed = 0;
  std::uint64_t failures = 0;
  std::uint64_t missing = 0;
  for (const Regression& regression : report.regressions) {
    print_regression(regression);
    failed |= !regression.clean();
    passed += regression.passed.size();
    failures += regression.failures.size();
    missing += regression.missing.size();
  }
  const std::string seeds = format("{} passed, {} failed{}; ", counted(passed, "seed"), failures,
                                   missing != 0 ? format(", {} missing", missing) : "");
  print_line("{}: {}{}", verdict_word(failed, sum), report.regressions.empty() ? "" : seeds,
             counts_text(sum));
  return failed ? kFailed : kClean;
}

}  // namespace veriflash::bench
