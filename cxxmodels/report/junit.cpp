#include "report/junit.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "report/markup.hpp"

namespace veriflash {
namespace {

/// Beyond this, passed seeds are listed by range, as CI systems limit a report's size.
constexpr std::uint64_t kMostSeedCases = 10'000;

struct Totals {
  std::uint64_t tests = 0, failures = 0, errors = 0, skipped = 0;

  std::string attributes() const {
    return format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")", tests, failures, errors,
                  skipped);
  }
};

class Suite {
 public:
  Suite(std::string_view name, Totals& all) : name_(markup_text(name)), all_(all) {}

  void pass(std::string_view name, std::string_view output = "") {
    add(name, output.empty() ? "" : format("<system-out>{}</system-out>", markup_text(output)));
  }
  void skip(std::string_view name, std::string_view why) {
    add_outcome(name, "skipped", &Totals::skipped, why, "");
  }
  void failure(std::string_view name, std::string_view message, std::string_view details) {
    add_outcome(name, "failure", &Totals::failures, message, details);
  }
  void error(std::string_view name, std::string_view message) {
    add_outcome(name, "error", &Totals::errors, message, message);
  }

  std::string xml() const {
    return format("  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n", name_, own_.attributes(),
                  cases_);
  }

 private:
  void count(std::uint64_t Totals::*counter) {
    ++(own_.*counter);
    ++(all_.*counter);
  }
  void add(std::string_view name, const std::string& inner) {
    count(&Totals::tests);
    cases_ +=
        format(R"(    <testcase classname="{}" name="{}" time="0")", name_, markup_text(name));
    cases_ += inner.empty() ? "/>\n" : format(">\n      {}\n    </testcase>\n", inner);
  }
  void add_outcome(std::string_view name, std::string_view tag, std::uint64_t Totals::*counter,
                   std::string_view message, std::string_view details) {
    count(counter);
    add(name, format(R"(<{0} message="{1}">{2}</{0}>)", tag,
                     markup_text(message.substr(0, message.find('\n'))), markup_text(details)));
  }

  std::string name_;
  Totals own_;
  Totals& all_;
  std::string cases_;
};

void add_broken_rule(Suite& suite, const DeviceReport& device, const BreachRow& row) {
  std::string message = format("broken {} times", row.errors);
  std::string details = format("errors: {}, warnings: {}, waived: {}, undecidable: {}\n",
                               row.errors, row.warnings, row.waived, row.undecidable);
  bool first_error = true;
  for (const Finding& finding : device.findings) {
    if (finding.rule != row.rule) continue;
    details +=
        format("{}: {}: {}\n", name_of(finding.severity), in_ns(finding.time), finding.message);
    for (const std::string& note : finding.notes) details += format("  note: {}\n", note);
    if (finding.severity == Severity::error && std::exchange(first_error, false)) {
      message = finding.message;
    }
  }
  if (row.errors != 0 && device.failed) {
    suite.failure(row.rule, message, details);
  } else {
    suite.pass(row.rule, details);
  }
}

std::string device_suite(const DeviceReport& device, Totals& all) {
  Suite suite(format("{} ({})", device.instance, device.part), all);
  for (const BreachRow& row : device.breaches) add_broken_rule(suite, device, row);
  const auto broken = [&](const std::string& rule) {
    return std::ranges::count(device.breaches, rule, &BreachRow::rule) != 0;
  };
  for (const TimingRow& row : device.timing) {
    if (!row.worst || broken(row.rule)) continue;
    suite.pass(row.rule, format("limit {}, worst {}, slack {}", in_ns(row.limit), in_ns(*row.worst),
                                in_ns(*row.slack())));
  }
  for (const TimingRow& row : device.never_exercised()) {
    if (!broken(row.rule)) suite.skip(row.rule, "never exercised");
  }
  for (const auto& [rule, lacking] : device.unchecked) {
    if (!broken(rule)) suite.skip(rule, "not checked without " + lacking);
  }
  // Some CI systems take a report without a case for a failure.
  if (device.breaches.empty() && device.timing.empty()) suite.pass("protocol");
  return suite.xml();
}

std::string regression_suite(const Regression& regression, Totals& all) {
  Suite suite(trim(format("regress {} {}", regression.part, regression.options)), all);
  for (const auto& [seed, cause, command] : regression.failures) {
    suite.failure(format("seed {}", seed), cause, format("{}\nrepeat: {}\n", cause, command));
  }
  for (const auto [first, last] : regression.missing.ranges()) {
    suite.error(format("seeds {}-{}", first, last), "no result: the run was lost or stopped");
  }
  const bool singly = regression.passed.size() <= kMostSeedCases;
  for (const auto [first, last] : regression.passed.ranges()) {
    if (!singly) suite.pass(format("seeds {}-{}", first, last));
    for (auto seed = first; singly && seed <= last; ++seed) suite.pass(format("seed {}", seed));
  }
  return suite.xml();
}

}  // namespace

std::string to_junit(const Report& report) {
  Totals all;
  std::string suites;
  for (const Regression& regression : report.regressions) {
    suites += regression_suite(regression, all);
  }
  for (const DeviceReport& device : report.devices) suites += device_suite(device, all);
  return format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"veriflash\" {}>\n{}"
      "</testsuites>\n",
      all.attributes(), suites);
}

}  // namespace veriflash
