#include "cli/setup.hpp"

#include <algorithm>

#include "chip/catalog.hpp"
#include "chip/report_file.hpp"
#include "cli/controllers.hpp"
#include "core/file_clashes.hpp"
#include "harness/wave.hpp"

namespace veriflash::bench {
namespace {

std::uint32_t parse_clock(std::string_view text) {
  const std::int64_t hz = parse_hertz(text);
  if (hz < kSlowestClockHz || hz > kFastestClockHz) {
    fail("{} is not between {} and {}", quoted(text), clock_text(kSlowestClockHz),
         clock_text(kFastestClockHz));
  }
  return hz;
}

bool has_pin(const Family& family, std::string_view name) {
  return std::ranges::count(family.pins, name, &PinInfo::name) != 0;
}

}  // namespace

std::vector<Parameter> setup_parameters(const std::string& clock_default,
                                        const std::vector<Parameter>& more) {
  std::vector<Parameter> parameters = {
      {"--part", "PART", "A name from 'veriflash parts', or a .toml file", Parameter::required},
      {"--clock", "FREQ", "The controller's clock, 10MHz to 400MHz; by default " + clock_default},
      {"--byte-mode", "", "Use parallel NOR with an 8-bit bus"},
      {"--set", "KEY=VALUE", "An option of the chip; may be repeated", Parameter::any},
  };
  parameters.insert(parameters.end(), more.begin(), more.end());
  return parameters;
}

BenchSetup::BenchSetup(const Arguments& arguments) {
  if (controllers().empty()) {
    fail(
        "this command simulates an RTL controller, and veriflash was built without Verilator; "
        "install Verilator 5.006 or later, and build again with -DVERIFLASH_USE_VERILATOR=ON");
  }
  chip.part = arguments.get("--part");
  for (const std::string& setting : arguments.all("--set")) {
    chip.set(setting);
    // The command writes the report, as it knows more than the chip does.
    if (trim(setting.substr(0, setting.find('='))) != "report") rig.settings.push_back(setting);
  }
  if (chip.tick != Time()) fail("option tick does not apply here: give the clock with --clock");
  part = load_part(chip.part);
  geometry = geometry_of(part, chip);
  controller = find_controller(part);
  if (controller == nullptr) fail("this build has no controller for {}", family_of(part).title);

  rig.part = chip.part;
  rig.clock_hz = arguments.has("--clock") ? arguments.parse("--clock", parse_clock)
                                          : controller->default_clock_hz(part);
  rig.byte_mode = arguments.has("--byte-mode");
  if (rig.byte_mode && !has_pin(family_of(part), "byte_n")) {
    fail("--byte-mode is for parallel NOR, and {} is {}", part.name(), family_of(part).title);
  }
  rig.skip_idle = !arguments.has("--every-clock");
  rig.wave = arguments.get("--wave");
  rig.wave_controller = arguments.has("--wave-controller");
  if (rig.wave_controller && rig.wave.empty()) fail("--wave-controller needs --wave FILE");
  if (!rig.wave.empty()) require_wave_path(rig.wave);
  report = arguments.has("--report") ? arguments.get("--report") : chip.report;
  if (!report.empty()) require_report_path(report);
  Options files = chip;
  files.report = report;
  require_distinct(files, {arguments.get("--image")}, {rig.wave});
}

std::string BenchSetup::title() const {
  return format("{} behind {} at {}{}", part.name(), controller->module(), clock_text(rig.clock_hz),
                rig.byte_mode ? ", in byte mode" : "");
}

const Controller* find_controller(const PartFile& part) {
  for (const auto& controller : controllers()) {
    if (controller->family() == part.family()) return controller.get();
  }
  return nullptr;
}

Geometry geometry_of(const PartFile& part, const Options& options) {
  const Geometry geometry = family_of(part).make(part, {options})->context().geometry;
  part.refuse_unknown_keys();
  return geometry;
}

std::string clock_text(std::uint32_t hz) { return format("{:.9g} MHz", hz / 1e6); }

std::string size_text(std::uint64_t bytes) {
  for (const auto& [shift, unit] : {std::pair{30, "GiB"}, {20, "MiB"}, {10, "KiB"}}) {
    if (bytes >> shift != 0 && bytes >> shift << shift == bytes) {
      return format("{} {}", bytes >> shift, unit);
    }
  }
  return counted(bytes, "byte");
}

}  // namespace veriflash::bench
