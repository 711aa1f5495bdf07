#include "report/operation_log.hpp"

#include <cerrno>
#include <cstring>

#include "core/files.hpp"
#include "core/text.hpp"
#include "report/shared_file.hpp"

namespace veriflash {

struct OperationLog::Stream {
  explicit Stream(const std::string& name) : path(name), file(std::fopen(name.c_str(), "w")) {
    if (!file) fail_to_write();
    std::fputs("# veriflash operation log, format 1\n", file.get());
    line("# time", "operation", "address", "bytes", "outcome", "duration", "instance");
  }

  void line(std::string_view time, std::string_view name, std::string_view address,
            std::string_view length, std::string_view outcome, std::string_view duration,
            std::string_view instance) const {
    const std::string text = format("{:<20} {:<26} {:>9} {:>6} {:<10} {:>18} {}\n", time, name,
                                    address, length, outcome, duration, instance);
    std::fputs(text.c_str(), file.get());
  }

  [[noreturn]] void fail_to_write() const {
    fail("{}: cannot write: {}", path, std::strerror(errno));
  }

  std::string path;
  File file;
};

OperationLog::OperationLog(const std::string& path, std::string instance)
    : stream_(shared_writer<Stream>(path)), instance_(std::move(instance)) {}

void OperationLog::on_operation(const Operation& operation) {
  stream_->line(in_ns(operation.start), operation.name,
                operation.address ? hex(*operation.address) : "-", std::to_string(operation.length),
                operation.outcome, in_ns(operation.end - operation.start), instance_);
}

void OperationLog::flush() {
  std::FILE* file = stream_->file.get();
  if (std::fflush(file) != 0 || std::ferror(file) != 0) stream_->fail_to_write();
}

}  // namespace veriflash
