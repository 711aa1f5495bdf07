// The operation log. A NOR read has no command, so a run of reads is gathered into one entry.
#pragma once

#include "core/context.hpp"

namespace veriflash::nor {

class Journal {
 public:
  explicit Journal(const Context& context) : context_(context) {}

  bool wanted() const { return !context_.observers.empty(); }

  void add(const Operation& operation) {
    flush();
    context_.log(operation);
  }

  /// A read joins a run of its own kind at the next address; a poll also at the same address.
  void add_read(const Operation& read) {
    const bool joins = run_.length > 0 && run_.name == read.name &&
                       (read.address == *run_.address + run_.length ||
                        (read.name == kPoll && read.address == run_.address));
    if (joins) {
      run_.end = read.end;
      run_.length += read.length;
    } else {
      flush();
      run_ = read;
    }
  }

  void flush() {
    if (run_.length > 0) context_.log(run_);
    run_.length = 0;
  }

  static constexpr std::string_view kPoll = "read-status";

 private:
  const Context& context_;
  Operation run_;
};

}  // namespace veriflash::nor
