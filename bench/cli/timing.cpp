// veriflash timing

#include "chip/report_file.hpp"
#include "cli/setup.hpp"
#include "cli/terminal.hpp"
#include "cli/timing_table.hpp"
#include "harness/scoreboard.hpp"

namespace veriflash::bench {
namespace {

void print_settings(Session& session) {
  const Time period = session.rig().period();
  std::vector<Row> rows = {{"Count", "Clocks", "Time", "Meaning"}};
  for (const auto& [name, clocks, meaning] : session.counts()) {
    const Time time = Time::from_ps(static_cast<std::int64_t>(clocks * period.ps()));
    rows.push_back({name, format("{}", clocks), in_ns(time), meaning});
  }
  print_table("lrrl", rows);

  rows = {{"Register", "Offset", "Value"}};
  for (const auto& [name, offset] : session.registers()) {
    const std::uint32_t value = session.rig().read(offset);
    rows.push_back({name, format("0x{:02X}", offset), format("0x{:08X}", value)});
  }
  print_line("");
  print_table("lrr", rows);
}

// The slack is not worked out from the counts: the model measures it on the pins.
void exercise_pins(Session& session, const Geometry& geometry) {
  Random random(1, "timing");
  const std::vector<std::uint8_t> written = random_bytes(random, 4 * geometry.page_bytes);
  std::vector<std::uint8_t> read(written.size());
  session.erase(0, written.size());
  session.program(0, written);
  session.read(0, read);
  expect(read == written, "with these settings, the data read back differs from what was written");
  session.exercise();
}

ExitStatus show_timing(const Arguments& arguments) {
  BenchSetup setup(arguments);
  setup.rig.print = [](const std::string& text) { std::fputs(text.c_str(), stdout); };
  const auto session = setup.controller->open(setup.part, setup.rig);
  print_line("{} (period {})\n", setup.title(), in_ns(session->rig().period()));
  print_settings(*session);
  print_line("");
  exercise_pins(*session, setup.geometry);
  const Report& report = session->rig().finish();
  print_rules(report.devices.front(), session->rig().probed_words());
  if (!setup.report.empty()) write_report(setup.report, report);
  return report.devices.front().failed ? kFailed : kClean;
}

}  // namespace

Command timing_command() {
  return {"timing",
          "Print the controller's cycle counts and registers for a clock, and each rule's slack",
          setup_parameters("the same as for 'run'", {}), show_timing};
}

}  // namespace veriflash::bench
