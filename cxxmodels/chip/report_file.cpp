#include "chip/report_file.hpp"

#include <unistd.h>

#include <utility>

#include "chip/catalog.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "report/html.hpp"
#include "report/junit.hpp"

namespace veriflash {
namespace {

struct ReportFormat {
  std::string_view extension;
  std::string (*write)(const Report&);
};

constexpr ReportFormat kReportFormats[] = {
    {".json", to_json},
    {".xml", to_junit},
    {".html", [](const Report& report) { return to_html(report, families()); }},
};

const ReportFormat& report_format(const std::string& path) {
  std::vector<std::string> extensions;
  for (const ReportFormat& known : kReportFormats) {
    if (known.extension == extension_of(path)) return known;
    extensions.emplace_back(known.extension);
  }
  fail("{}: a report's name ends in one of {}", path, join(extensions));
}

}  // namespace

void require_report_path(const std::string& path) {
  report_format(path);
  require_writable(path);
}

bool wants_recording(const std::string& path) { return extension_of(path) == ".html"; }

void write_report(const std::string& path, const Report& report) {
  write_file(path, report_format(path).write(report));
}

void SharedReport::add(const std::string& path, DeviceReport device) {
  const std::lock_guard lock(mutex_);
  if (written_ && ::access(path.c_str(), F_OK) != 0) {
    report_ = {};
    names_.clear();
  }
  device.instance = numbered(device.instance, ++names_[device.instance]);
  report_.devices.push_back(std::move(device));
  write_report(path, report_);
  written_ = true;
}

}  // namespace veriflash
