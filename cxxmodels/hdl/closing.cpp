#include "hdl/closing.hpp"

#include "core/text.hpp"

namespace veriflash::hdl {
namespace {

std::string verdict(const DeviceReport& report) {
  const BreachRow sum = report.totals();
  std::vector<std::string> totals;
  if (sum.errors > 0) totals.push_back(counted(sum.errors, "error"));
  if (sum.warnings > 0) totals.push_back(counted(sum.warnings, "warning"));
  if (totals.empty()) totals.emplace_back("no findings");
  std::vector<std::string> frequent;
  for (const BreachRow& row : report.breaches) {
    if (const auto count = row.errors + row.warnings; count > Checker::kFindingsPerRule) {
      frequent.push_back(format("{} {} times", row.rule, count));
    }
  }
  if (sum.waived > 0) totals.push_back(format("{} waived", sum.waived));
  return join(totals) + (frequent.empty() ? "" : format(" ({})", join(frequent)));
}

}  // namespace

void list_blind_spots(Instance& instance) {
  const Context& context = instance.model().context();
  // The host shows through invalid data, which every read has unless the windows are ideal.
  const bool sees_contention = context.nets == Nets::strengths &&
                               context.options.windows == Windows::datasheet &&
                               context.options.timing != TimingMode::off;
  const auto rules = instance.family().rules;
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (context.host_enable_visible || (rules[rule].pins() & kHostEnablePin.mask()) == 0) continue;
    if (sees_contention && rules[rule].name == kBusContention.name) continue;
    instance.list_as_unchecked(rule, "the host's enable, which a split shell has");
  }
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    if (context.nets == Nets::two_state && rules[rule].name == "unknown-level") {
      instance.list_as_unchecked(rule, "a simulator that has X and Z");
    }
  }
}

std::string closing_text(const Instance& instance) {
  const DeviceReport report = instance.report();
  std::vector<std::string> notes{counted(report.cycles.value_or(0), "bus cycle")};
  if (instance.options().timing == TimingMode::off) {
    notes.emplace_back("no timing rule was checked, since the option timing is off");
  }
  for (const auto& [lacking, rules] : report.unchecked_by_cause()) {
    notes.push_back(format("not checked without {}: {}", lacking, join(rules)));
  }
  for (std::string& remark : report.capture_remarks()) notes.push_back(std::move(remark));

  std::string text =
      format("veriflash: {}: {}: {}\n", report.instance, report.part, verdict(report));
  for (const std::string& note : notes) text += format("  note: {}\n", note);
  return text;
}

}  // namespace veriflash::hdl
