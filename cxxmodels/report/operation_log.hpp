// The file of `log=`: one line per decoded operation.
#pragma once

#include <string>

#include "core/context.hpp"

namespace veriflash {

/// Chips that name the same file share it, also one after the other.
class OperationLog : public Observer {
 public:
  OperationLog(const std::string& path, std::string instance);
  OperationLog(const OperationLog&) = delete;
  OperationLog& operator=(const OperationLog&) = delete;
  ~OperationLog() override;

  void on_operation(const Operation& operation) override;
  /// Throws if any line could not be written.
  void flush();

  struct Stream;

 private:
  Stream& stream_;
  std::string instance_;
};

}  // namespace veriflash
