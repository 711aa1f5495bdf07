// The file of `report=` and `--report`, in the format that its extension names.
#pragma once

#include <string>
#include <utility>

#include "report/report.hpp"

namespace veriflash {

/// Refuses a path that has no report's extension or cannot be written.
void require_report_path(const std::string& path);
/// Whether a report of this name shows what `Instance::record` keeps.
bool wants_recording(const std::string& path);
void write_report(const std::string& path, const Report& report);

/// Holds every chip that names the file.
class SharedReport {
 public:
  explicit SharedReport(std::string path) : path_(std::move(path)) {}

  /// Rewrites the file, so that it is whole whichever chip finishes last.
  void add(DeviceReport device) {
    report_.devices.push_back(std::move(device));
    write_report(path_, report_);
  }

 private:
  std::string path_;
  Report report_;
};

}  // namespace veriflash
