#include "cli/timing_table.hpp"

#include <algorithm>

#include "cli/command.hpp"
#include "cli/terminal.hpp"

namespace veriflash::bench {
namespace {

std::vector<std::string> capture_notes(DeviceReport device, std::uint64_t probed_words) {
  if (probed_words == 0 || !device.capture) return device.capture_remarks();
  // Any other word that went unchecked keeps the chip's own note.
  std::uint64_t& words = device.capture->counts.words;
  words -= std::min(words, probed_words);
  std::vector<std::string> notes = device.capture_remarks();
  notes.push_back(format("the driver read {} to try capture points; their capture is not checked",
                         counted(probed_words, "word")));
  return notes;
}

void print_unchecked(const DeviceReport& device, std::uint64_t probed_words) {
  for (const auto& [lacking, rules] : device.unchecked_by_cause()) {
    print_list("Not checked without " + lacking, rules);
  }
  const std::vector<std::string> remarks = capture_notes(device, probed_words);
  for (const std::string& remark : remarks) print_line("Note: {}", remark);
  if (!device.unchecked.empty() || !remarks.empty()) print_line("");
}

void print_breaches(const DeviceReport& device) {
  if (device.breaches.empty()) return;
  std::vector<Row> rows = {{"Broken rule", "Errors", "Warnings", "Waived", "Undecidable"}};
  for (const BreachRow& row : device.breaches) {
    rows.push_back({row.rule, std::to_string(row.errors), std::to_string(row.warnings),
                    std::to_string(row.waived), std::to_string(row.undecidable)});
  }
  if (device.totals().undecidable == 0) {
    for (Row& row : rows) row.pop_back();
  }
  print_line("");
  print_table("lrrrr", rows);
}

}  // namespace

void print_rules(const DeviceReport& device, std::uint64_t probed_words) {
  print_unchecked(device, probed_words);
  std::vector<Row> rows = {{"Rule", "", "Limit", "Worst", "Slack", "Count"}};
  for (const TimingRow& row : device.timing) {
    if (!row.worst) continue;
    rows.push_back({row.rule, row.is_maximum ? "max" : "min", in_ns(row.limit), in_ns(*row.worst),
                    in_ns(*row.slack()), std::to_string(row.count),
                    row.violations != 0 ? "broken " + counted(row.violations, "time") : ""});
  }
  if (rows.size() > 1) print_table("llrrrrl", rows);
  std::vector<std::string> never_exercised;
  for (const TimingRow& row : device.never_exercised()) never_exercised.push_back(row.rule);
  if (!never_exercised.empty()) print_list("Never exercised", never_exercised);
  if (device.timing.empty()) print_line("No AC rule was checked.");
  print_breaches(device);
}

std::string_view verdict_word(bool failed, const BreachRow& totals) {
  if (failed) return "FAIL";
  return totals.undecidable != 0 ? "UNDECIDED" : "PASS";
}

std::string counts_text(const BreachRow& totals) {
  return format("{}, {}{}", counted(totals.errors, "error"), counted(totals.warnings, "warning"),
                totals.undecidable != 0 ? format(", {} undecidable", totals.undecidable) : "");
}

}  // namespace veriflash::bench
