#include "report/report.hpp"

#include <algorithm>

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
