// The file of `report=` and `--report`, in the format that its extension names.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "report/report.hpp"

namespace veriflash {

/// Refuses a path that has no report's extension or cannot be written.
void require_report_path(const std::string& path);
/// Whether a report of this name shows what `Instance::record` keeps.
bool wants_recording(const std::string& path);
void write_report(const std::string& path, const Report& report);

/// Holds every chip of the process that names the file.
class SharedReport {
 public:
  explicit SharedReport(const std::string& /*path*/) {}

  /// Rewrites the file, so that it is whole whichever chip finishes last. If it has been moved or
  /// removed since the last call, it starts afresh. `path` is the chip's spelling of its name.
  void add(const std::string& path, DeviceReport device);

 private:
  std::mutex mutex_;
  Report report_;
  std::map<std::string, unsigned> names_;  ///< How many devices have had each name.
  bool written_ = false;
};

}  // namespace veriflash
