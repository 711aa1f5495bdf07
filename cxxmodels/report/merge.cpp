#include "report/merge.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <tuple>

#include "core/text.hpp"

namespace veriflash {
namespace {

/// The item with that item's key, in a list sorted by key; `blank` is put there if there is none.
template <class T, class Key>
T& sorted_slot(std::vector<T>& items, const T& blank, Key key) {
  const auto place = std::ranges::lower_bound(items, key(blank), {}, key);
  return place != items.end() && key(*place) == key(blank) ? *place : *items.insert(place, blank);
}

void add_timing(std::vector<TimingRow>& rows, const TimingRow& more) {
  const auto row = std::ranges::find(rows, more.rule, &TimingRow::rule);
  if (row == rows.end()) {
    rows.push_back(more);
    return;
  }
  const auto rank = [](const TimingRow& r) {
    return std::pair(r.slack().value_or(Time::never()).ps(), r.limit.ps());
  };
  if (rank(more) < rank(*row)) {
    row->limit = more.limit;
    row->worst = more.worst;
  }
  row->count += more.count;
  row->violations += more.violations;
}

/// How far a finding's gap is beyond its limit; 0 if it has none.
Time excess_of(const Finding& finding) {
  if (finding.since == Time::never() || finding.limit == Time::never() ||
      finding.severity == Severity::undecidable) {
    return {};
  }
  return Time::from_ps(std::abs((finding.time - finding.since - finding.limit).ps()));
}

/// Keeps the earliest of each rule, and its worst. As in `Checker`, milder ones cannot hide its
/// first error.
void add_findings(std::vector<Finding>& findings, const std::vector<Finding>& more) {
  if (more.empty()) return;
  findings.insert(findings.end(), more.begin(), more.end());
  std::ranges::sort(findings, [](const Finding& a, const Finding& b) {
    if (a.time != b.time) return a.time < b.time;
    return std::tie(a.rule, a.message, a.notes) < std::tie(b.rule, b.message, b.notes);
  });
  std::set<std::string> error_to_come;
  std::map<std::string, Time> worst_to_come;
  for (const Finding& finding : findings) {
    if (finding.severity == Severity::error) error_to_come.insert(finding.rule);
    if (const Time excess = excess_of(finding); excess > Time()) {
      worst_to_come[finding.rule] = std::max(worst_to_come[finding.rule], excess);
    }
  }
  std::map<std::string, std::uint64_t> places;
  std::vector<Finding> kept;
  for (Finding& finding : findings) {
    if (finding.severity == Severity::error) error_to_come.erase(finding.rule);
    std::uint64_t& taken = places[finding.rule];
    const bool has_place = taken + error_to_come.count(finding.rule) < Checker::kFindingsPerRule;
    const auto worst = worst_to_come.find(finding.rule);
    const bool is_worst = worst != worst_to_come.end() && worst->second == excess_of(finding);
    if (is_worst) worst_to_come.erase(worst);
    if (has_place) ++taken;
    if (has_place || is_worst) kept.push_back(std::move(finding));
  }
  findings = std::move(kept);
}

/// A rule that one wave could be held against has been checked.
void keep_shared(std::vector<UncheckedRule>& rows, const std::vector<UncheckedRule>& more) {
  std::vector<UncheckedRule> shared;
  for (const auto& [rule, lacking] : rows) {
    const auto other = std::ranges::find(more, rule, &UncheckedRule::rule);
    if (other != more.end()) shared.push_back({rule, std::min(lacking, other->lacking)});
  }
  std::ranges::sort(shared, {}, [](const UncheckedRule& r) { return std::tie(r.lacking, r.rule); });
  rows = std::move(shared);
}

void add_capture(CaptureReport& total, const CaptureReport& more) {
  total.counts.words += more.counts.words;
  total.counts.checked_words += more.counts.checked_words;
  total.counts.stray_samples += more.counts.stray_samples;
  const auto rank = [](const ReadWindow& w) {
    return std::tuple(w.width().ps(), w.from.ps(), w.rise.ps(), w.from_row, w.until_row);
  };
  if (more.narrowest && (!total.narrowest || rank(*more.narrowest) < rank(*total.narrowest))) {
    total.narrowest = more.narrowest;
  }
}

void add_device(DeviceReport& total, const DeviceReport& more) {
  total.failed |= more.failed;
  add_findings(total.findings, more.findings);
  for (const TimingRow& row : more.timing) add_timing(total.timing, row);
  for (const BreachRow& row : more.breaches) {
    sorted_slot(total.breaches, BreachRow{row.rule}, [](const BreachRow& r) {
      return std::tie(r.rule);
    }).add(row);
  }
  keep_shared(total.unchecked, more.unchecked);
  if (more.cycles) total.cycles = total.cycles.value_or(0) + *more.cycles;
  if (more.capture)
    add_capture(total.capture ? *total.capture : total.capture.emplace(), *more.capture);
}

void add_regression(Regression& total, const Regression& more) {
  if (const SeedSet twice = total.ran().shared_with(more.ran()); !twice.empty()) {
    fail("the seeds {} of {} are already counted", twice.text(), more.part);
  }
  total.passed.add(more.passed);
  total.failures.insert(total.failures.end(), more.failures.begin(), more.failures.end());
  std::ranges::sort(total.failures, {}, &SeedFailure::seed);
  total.missing.add(more.missing);
  total.missing = total.missing.without(total.ran());
  for (const auto& [name, count] : more.operations) total.operations[name] += count;
}

}  // namespace

void merge(Report& total, const Report& more) {
  std::vector<Regression> regressions = total.regressions;
  for (const Regression& regression : more.regressions) {
    add_regression(sorted_slot(regressions, Regression{regression.part, regression.options},
                               [](const Regression& r) { return std::tie(r.part, r.options); }),
                   regression);
  }
  total.regressions = std::move(regressions);
  for (const DeviceReport& device : more.devices) {
    const DeviceReport blank{
        .instance = device.instance, .part = device.part, .unchecked = device.unchecked};
    add_device(sorted_slot(total.devices, blank,
                           [](const DeviceReport& d) { return std::tie(d.instance, d.part); }),
               device);
  }
}

}  // namespace veriflash
