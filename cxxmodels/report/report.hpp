// The results of a run, as data. docs/reports.md describes the files made from it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/checker.hpp"
#include "core/read_window.hpp"
#include "report/regression.hpp"
#include "veriflash/finding.hpp"

namespace veriflash {

struct TimingRow {
  std::string rule;
  bool is_maximum = false;
  Time limit;                 ///< Where the limit varies, the one that `worst` was held against.
  std::optional<Time> worst;  ///< The gap with the least slack; none if never exercised.
  std::uint64_t count = 0;
  std::uint64_t violations = 0;

  std::optional<Time> slack() const {
    if (!worst) return std::nullopt;
    return is_maximum ? limit - *worst : *worst - limit;
  }
};

/// How often one rule, of timing or protocol, was broken.
struct BreachRow {
  std::string rule;
  std::uint64_t errors = 0;
  std::uint64_t warnings = 0;
  std::uint64_t undecidable = 0;
  std::uint64_t waived = 0;

  /// Adds the counts.
  void add(const BreachRow& other);
};

/// A rule that a wave, a shell or a simulator cannot check, or not in full.
struct UncheckedRule {
  std::string rule;
  std::string lacking;  ///< "rb_n"
};

struct CaptureReport {
  CaptureCounts counts;
  std::optional<ReadWindow> narrowest;
};

struct Recording;

struct DeviceReport {
  std::string instance;
  std::string part;
  bool failed = false;            ///< There were errors, and on_error is not `continue`.
  std::vector<Finding> findings;  ///< At most ten per rule, and its worst.
  std::vector<TimingRow> timing;
  std::vector<BreachRow> breaches;       ///< Only the rules that were broken.
  std::vector<UncheckedRule> unchecked;  ///< Those that lack the same thing stand together.
  // The reports of early releases lack these two.
  std::optional<std::uint64_t> cycles;
  std::optional<CaptureReport> capture;  ///< None under timing=off.
  /// For the HTML report's diagrams; null unless one was asked for. JSON does not hold it.
  std::shared_ptr<const Recording> recording;

  /// The sum of `breaches`.
  BreachRow totals() const;
  std::uint64_t errors() const { return totals().errors; }
  std::uint64_t warnings() const { return totals().warnings; }
  /// The timing rules that were checked, but had no gap to measure.
  std::vector<TimingRow> never_exercised() const;
  /// Each thing that was lacking, with the names of the rules that need it.
  std::vector<std::pair<std::string, std::vector<std::string>>> unchecked_by_cause() const;
  /// What the timing table does not say about read capture, as sentences with no full stop.
  std::vector<std::string> capture_remarks() const;
};

struct Report {
  std::vector<DeviceReport> devices;
  std::vector<Regression> regressions;
};

/// Fills in `findings`, `timing` and `breaches`.
DeviceReport summarize(const Checker& checker);

std::string to_json(const Report& report);
/// `origin` names the file in messages.
Report from_json(std::string_view text, const std::string& origin);

}  // namespace veriflash
