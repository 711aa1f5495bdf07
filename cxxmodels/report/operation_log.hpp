// The file of `log=`: one line per decoded operation.
#pragma once

#include <memory>
#include <string>

#include "core/context.hpp"

namespace veriflash {

/// Chips that name the same file share it.
class OperationLog : public Observer {
 public:
  OperationLog(const std::string& path, std::string instance);

  void on_operation(const Operation& operation) override;
  /// Throws if any line could not be written.
  void flush();

  struct Stream;

 private:
  std::shared_ptr<Stream> stream_;
  std::string instance_;
};

}  // namespace veriflash
