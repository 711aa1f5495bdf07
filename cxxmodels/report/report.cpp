#include "report/report.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace veriflash {

void BreachRow::add(const BreachRow& other) {
  errors += other.errors;
  warnings += other.warnings;
  undecidable += other.undecidable;
  waived += other.waived;
}

BreachRow DeviceReport::totals() const {
  BreachRow sum;
  for (const BreachRow& row : breaches) sum.add(row);
  return sum;
}

std::vector<TimingRow> DeviceReport::never_exercised() const {
  std::vector<TimingRow> rows = timing;
  std::erase_if(rows, [&](const TimingRow& row) {
    return row.worst || std::ranges::count(unchecked, row.rule, &UncheckedRule::rule) != 0;
  });
  return rows;
}

std::vector<std::pair<std::string, std::vector<std::string>>> DeviceReport::unchecked_by_cause()
    const {
  std::vector<std::pair<std::string, std::vector<std::string>>> groups;
  for (const auto& [rule, lacking] : unchecked) {
    if (groups.empty() || groups.back().first != lacking) groups.push_back({lacking, {}});
    groups.back().second.push_back(rule);
  }
  return groups;
}

std::vector<std::string> DeviceReport::capture_remarks() const {
  if (!capture) return {};
  const auto& [words, checked, strays] = capture->counts;
  std::vector<std::string> remarks;
  const bool in_use = std::ranges::none_of(unchecked, is_capture_rule, &UncheckedRule::rule);
  if (in_use && words == 0) {
    remarks.emplace_back(
        "read capture was checked on no word, since the chip saw no complete read");
  } else if (in_use && checked < words) {
    remarks.push_back(
        format("read capture was checked on {} of {}", checked, counted(words, "word")));
  }
  if (strays != 0) {
    remarks.push_back(
        format("{} of sample() came while the chip put out no word", counted(strays, "call")));
  }
  if (const std::optional<ReadWindow>& w = capture->narrowest; w && checked == 0) {
    remarks.push_back(format(
        "the narrowest read window {} from fall+{} ({}) to fall+{} ({}), with rise at fall+{}",
        w->width() > Time() ? "is" : "is empty: it would be", in_best_unit(w->from), w->from_row,
        in_best_unit(w->until), w->until_row, in_best_unit(w->rise)));
  }
  return remarks;
}

DeviceReport summarize(const Checker& checker) {
  DeviceReport report;
  report.findings = checker.findings();
  for (std::size_t index = 0; index < checker.rules().size(); ++index) {
    const RuleInfo& rule = checker.rules()[index];
    const Tally& tally = checker.tally(index);
    const std::string name(rule.name);
    if (rule.kind != RuleKind::protocol && tally.limit != Time::never()) {
      TimingRow row{
          name, rule.kind == RuleKind::maximum, tally.limit, {}, tally.count, tally.violations};
      if (tally.worst != Time::never()) {
        row.worst = tally.worst;
        row.limit = tally.worst_limit;
      }
      report.timing.push_back(row);
    }
    if (const std::uint64_t all = tally.violations + tally.undecidable; all > 0) {
      report.breaches.push_back(tally.waived
                                    ? BreachRow{name, 0, 0, 0, all}
                                    : BreachRow{name, tally.errors, tally.violations - tally.errors,
                                                tally.undecidable, 0});
    }
  }
  return report;
}

}  // namespace veriflash
