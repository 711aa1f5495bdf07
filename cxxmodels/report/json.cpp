// The JSON report. This is the one file that sees the JSON library, which is slow to compile.
#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "report/report.hpp"

namespace veriflash {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReportFormat = 1;
constexpr int kDeepestJson = 32;

Json json_of(const std::optional<Time>& time) {
  return time && *time != Time::never() ? Json(time->ps()) : Json(nullptr);
}

Json json_of(const Finding& finding) {
  return {{"rule", finding.rule},
          {"severity", name_of(finding.severity)},
          {"time_ps", finding.time.ps()},
          {"message", finding.message},
          {"notes", finding.notes},
          {"since_ps", json_of(finding.since)},
          {"limit_ps", json_of(finding.limit)}};
}

Json json_of(const TimingRow& row) {
  return {{"rule", row.rule},           {"bound", row.is_maximum ? "max" : "min"},
          {"limit_ps", row.limit.ps()}, {"worst_ps", json_of(row.worst)},
          {"count", row.count},         {"violations", row.violations}};
}

Json json_of(const BreachRow& row) {
  return {{"rule", row.rule},
          {"errors", row.errors},
          {"warnings", row.warnings},
          {"undecidable", row.undecidable},
          {"waived", row.waived}};
}

Json json_of(const UncheckedRule& row) { return {{"rule", row.rule}, {"lacking", row.lacking}}; }

Json json_of(const CaptureReport& capture) {
  Json json = {{"words", capture.counts.words},
               {"checked_words", capture.counts.checked_words},
               {"stray_samples", capture.counts.stray_samples},
               {"narrowest_window", nullptr}};
  if (const std::optional<ReadWindow>& window = capture.narrowest) {
    json["narrowest_window"] = {{"from_ps", window->from.ps()},
                                {"from_row", window->from_row},
                                {"until_ps", window->until.ps()},
                                {"until_row", window->until_row},
                                {"rise_ps", window->rise.ps()}};
  }
  return json;
}

Json json_of(const SeedFailure& failure) {
  return {{"seed", failure.seed}, {"cause", failure.cause}, {"command", failure.command}};
}

Json json_of(const DeviceReport& device);
Json json_of(const Regression& regression);

template <typename T>
Json json_of(const std::vector<T>& items) {
  Json array = Json::array();
  for (const T& item : items) array.push_back(json_of(item));
  return array;
}

Json json_of(const DeviceReport& device) {
  Json json = {{"instance", device.instance},      {"part", device.part},
               {"failed", device.failed},          {"errors", device.errors()},
               {"warnings", device.warnings()},    {"findings", json_of(device.findings)},
               {"timing", json_of(device.timing)}, {"breaches", json_of(device.breaches)}};
  if (!device.unchecked.empty()) json["unchecked"] = json_of(device.unchecked);
  if (device.cycles) json["bus_cycles"] = *device.cycles;
  if (device.capture) json["capture"] = json_of(*device.capture);
  return json;
}

Json json_of(const Regression& regression) {
  Json operations = Json::array();
  for (const auto& [name, count] : regression.operations) {
    operations.push_back({{"name", name}, {"count", count}});
  }
  return {{"part", regression.part},
          {"options", regression.options},
          {"passed", regression.passed.text()},
          {"failures", json_of(regression.failures)},
          {"missing", regression.missing.text()},
          {"operations", operations}};
}

/// Reads the fields of one JSON object, and names the one that is missing or wrong.
class Fields {
 public:
  Fields(const Json& object, std::string path) : object_(object), path_(std::move(path)) {}

  bool has(const char* key) const { return object_.contains(key) && !object_[key].is_null(); }
  std::string text(const char* key) const { return get(key, &Json::is_string, "text"); }
  bool flag(const char* key) const { return get(key, &Json::is_boolean, "true or false"); }
  std::uint64_t count(const char* key) const {
    const std::uint64_t n = get(key, &Json::is_number_unsigned, "a whole number");
    if (n > static_cast<std::uint64_t>(Time::never().ps())) fail("{}{} is too large", path_, key);
    return n;
  }
  Time time(const char* key) const { return Time::from_ps(static_cast<std::int64_t>(count(key))); }
  /// Negative where two events came in the wrong order.
  Time gap(const char* key) const {
    if (get(key, &Json::is_number_integer, "a whole number").is_number_unsigned()) return time(key);
    const std::int64_t ps = object_[key];
    if (ps < -Time::never().ps()) fail("{}{} is too large", path_, key);
    return Time::from_ps(ps);
  }
  Time time_or_never(const char* key) const { return has(key) ? time(key) : Time::never(); }

  std::vector<std::string> texts(const char* key) const {
    std::vector<std::string> items;
    for (const Json& item : get(key, &Json::is_array, "a list")) {
      if (!item.is_string()) fail("{}{} is not a list of texts", path_, key);
      items.push_back(item);
    }
    return items;
  }

  Fields object(const char* key) const {
    return {get(key, &Json::is_object, "an object"), format("{}{}.", path_, key)};
  }

  template <typename T>
  std::vector<T> list(const char* key, T (*read)(const Fields&)) const {
    std::vector<T> items;
    for (const Json& item : get(key, &Json::is_array, "a list")) {
      items.push_back(read(Fields(item, format("{}{}[{}].", path_, key, items.size()))));
    }
    return items;
  }

 private:
  const Json& get(const char* key, bool (Json::*is)() const noexcept, const char* kind) const {
    if (!object_.contains(key)) fail("{}{} is missing", path_, key);
    if (!(object_[key].*is)()) fail("{}{} is not {}", path_, key, kind);
    return object_[key];
  }

  const Json& object_;
  std::string path_;
};

Severity severity_named(const std::string& name) {
  for (const Severity severity : {Severity::error, Severity::warning, Severity::undecidable}) {
    if (name_of(severity) == name) return severity;
  }
  fail("unknown severity {}", veriflash::quoted(name));
}

Finding read_finding(const Fields& f) {
  return {f.text("rule"),
          severity_named(f.text("severity")),
          f.time("time_ps"),
          f.text("message"),
          f.texts("notes"),
          f.time_or_never("since_ps"),
          f.time_or_never("limit_ps")};
}

TimingRow read_timing_row(const Fields& f) {
  TimingRow row{f.text("rule"),   f.text("bound") == "max", f.time("limit_ps"), {},
                f.count("count"), f.count("violations")};
  if (f.has("worst_ps")) row.worst = f.gap("worst_ps");
  return row;
}

BreachRow read_breach_row(const Fields& f) {
  return {f.text("rule"), f.count("errors"), f.count("warnings"), f.count("undecidable"),
          f.count("waived")};
}

UncheckedRule read_unchecked(const Fields& f) { return {f.text("rule"), f.text("lacking")}; }

CaptureReport read_capture(const Fields& f) {
  CaptureReport capture{{f.count("words"), f.count("checked_words"), f.count("stray_samples")}};
  if (f.has("narrowest_window")) {
    const Fields w = f.object("narrowest_window");
    capture.narrowest = {w.gap("from_ps"), w.gap("until_ps"), w.gap("rise_ps"), w.text("from_row"),
                         w.text("until_row")};
  }
  return capture;
}

DeviceReport read_device(const Fields& f) {
  DeviceReport device;
  device.instance = f.text("instance");
  device.part = f.text("part");
  device.failed = f.flag("failed");
  device.findings = f.list("findings", read_finding);
  device.timing = f.list("timing", read_timing_row);
  device.breaches = f.list("breaches", read_breach_row);
  if (f.has("unchecked")) device.unchecked = f.list("unchecked", read_unchecked);
  if (f.has("bus_cycles")) device.cycles = f.count("bus_cycles");
  if (f.has("capture")) device.capture = read_capture(f.object("capture"));
  return device;
}

SeedFailure read_failure(const Fields& f) {
  return {f.count("seed"), f.text("cause"), f.text("command")};
}

std::pair<std::string, std::uint64_t> read_operation(const Fields& f) {
  return {f.text("name"), f.count("count")};
}

Regression read_regression(const Fields& f) {
  Regression r{f.text("part"), f.text("options"), SeedSet::parse(f.text("passed")),
               f.list("failures", read_failure), SeedSet::parse(f.text("missing"))};
  for (const auto& [name, count] : f.list("operations", read_operation))
    r.operations[name] += count;
  SeedSet all = r.ran();
  all.add(r.missing);
  if (all.size() != r.passed.size() + r.failures.size() + r.missing.size()) {
    fail("it gives more than one result for a seed");
  }
  return r;
}

Json parse_json(std::string_view text) {
  try {
    return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth > kDeepestJson) fail("it nests more than {} deep", kDeepestJson);
      return true;
    });
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    fail("{}", what.substr(what.find("] ") + 2, 200));
  }
}

}  // namespace

std::string to_json(const Report& report) {
  Json json = {{"format", kReportFormat}, {"devices", json_of(report.devices)}};
  if (!report.regressions.empty()) json["regressions"] = json_of(report.regressions);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Report from_json(std::string_view text, const std::string& origin) {
  try {
    const Json json = parse_json(text);
    const Fields fields(json, "");
    if (const std::uint64_t version = fields.count("format"); version != kReportFormat) {
      fail("it has format {}, and this release reads format {}", version, kReportFormat);
    }
    Report report;
    report.devices = fields.list("devices", read_device);
    if (fields.has("regressions")) report.regressions = fields.list("regressions", read_regression);
    return report;
  } catch (const Error& error) {
    fail("{}: cannot be read as a veriflash report: {}", origin, error.what());
  }
}

}  // namespace veriflash
