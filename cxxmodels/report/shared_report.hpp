// The report file of `report=`, which holds every chip that names it.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "report/report.hpp"
#include "report/shared_file.hpp"

namespace veriflash {

class SharedReport {
 public:
  static std::shared_ptr<SharedReport> open(const std::string& path) {
    return shared_writer<SharedReport>(path);
  }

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
