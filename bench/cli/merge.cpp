// veriflash merge

#include "report/merge.hpp"

#include <set>

#include "chip/report_file.hpp"
#include "cli/setup.hpp"
#include "cli/totals.hpp"
#include "core/file_clashes.hpp"
#include "core/files.hpp"

namespace veriflash::bench {
namespace {

constexpr std::uint64_t kLargestReport = 256 << 20;

/// A shard that never wrote its report leaves no trace but the seeds that nobody ran.
void require_seeds(Report& total, const SeedSet& wanted) {
  if (total.regressions.empty()) fail("--seeds: none of the reports comes from 'regress'");
  for (Regression& regression : total.regressions) {
    regression.missing.add(wanted.without(regression.ran()));
  }
}

ExitStatus merge_reports(const Arguments& arguments) {
  const std::vector<std::string> paths = arguments.all("REPORT");
  const std::string output = arguments.get("--report");
  const SeedSet wanted = arguments.parse("--seeds", SeedSet::parse);
  if (!output.empty()) require_report_path(output);
  require_distinct(paths, {output});

  Report total;
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    const Report report = from_json(read_file(path, kLargestReport), path);
    if (!seen.insert(real_path(path)).second) fail("{}: this report is given twice", path);
    try {
      merge(total, report);
    } catch (const Error& error) {
      fail("{}: {}", path, error.what());
    }
  }
  if (!wanted.empty()) require_seeds(total, wanted);
  if (!output.empty()) write_report(output, total);
  for (const Regression& regression : total.regressions) {
    for (const SeedFailure& failure : regression.failures) print_failure(failure);
  }
  return print_totals(total);
}

}  // namespace

Command merge_command() {
  return {"merge",
          "Combine JSON reports into one",
          {{"REPORT", "", "The .json reports", Parameter::one_or_more},
           {"--seeds", "SEEDS", "Fail unless each of these seeds has a result"},
           kReportParameter},
          merge_reports};
}

}  // namespace veriflash::bench
