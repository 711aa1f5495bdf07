#include "report/operation_log.hpp"

#include <cerrno>
#include <cstring>
#include <mutex>

#include "core/files.hpp"
#include "core/text.hpp"
#include "report/shared_file.hpp"

namespace veriflash {

struct OperationLog::Stream {
  explicit Stream(const std::string& name) : path(name) { open("w"); }

  /// The file is open while it has users, so that a process may write any number of logs.
  void add_user(const std::string& name) {
    const std::lock_guard lock(mutex);
    if (!file) {
      path = name;
      open("a");
    }
    ++users;
  }

  void remove_user() {
    const std::lock_guard lock(mutex);
    if (--users == 0) file.reset();
  }

  void open(const char* mode) {
    file.reset(std::fopen(path.c_str(), mode));
    if (!file) fail_to_write();
    if (std::fseek(file.get(), 0, SEEK_END) == 0 && std::ftell(file.get()) > 0) return;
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

  std::mutex mutex;  ///< For opening and closing. A line is one call of stdio, which locks.
  std::string path;
  File file;
  unsigned users = 0;
};

OperationLog::OperationLog(const std::string& path, std::string instance)
    : stream_(shared_writer<Stream>(path)), instance_(std::move(instance)) {
  stream_.add_user(path);
}

OperationLog::~OperationLog() { stream_.remove_user(); }

void OperationLog::on_operation(const Operation& operation) {
  stream_.line(in_ns(operation.start), operation.name,
               operation.address ? hex(*operation.address) : "-", std::to_string(operation.length),
               operation.outcome, in_ns(operation.end - operation.start), instance_);
}

void OperationLog::flush() {
  std::FILE* file = stream_.file.get();
  if (std::fflush(file) != 0 || std::ferror(file) != 0) stream_.fail_to_write();
}

}  // namespace veriflash
