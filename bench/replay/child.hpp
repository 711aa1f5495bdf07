// Runs code that may crash, exit or hang in a process of its own, and reads what it writes.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace veriflash::replay {

/// The child's end.
class ChildOutput {
 public:
  ChildOutput(int pipe, unsigned patience) : pipe_(pipe), patience_(patience) {}

  void write(std::string_view text);
  void flush();
  /// Says that the work is getting on, which starts the patience anew.
  void progress() { progressed_ = true; }

 private:
  int pipe_;
  unsigned patience_;
  std::string pending_;
  bool progressed_ = true;
};

class Child {
 public:
  struct Limits {
    unsigned patience;  ///< Seconds of CPU time without progress.
    std::uint64_t memory;
  };

  /// `work` says whether it succeeded.
  Child(const Limits& limits, const std::function<bool(ChildOutput&)>& work);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Gives 0 at the end.
  std::size_t read(std::span<char> buffer) const;
  /// After the end.
  bool succeeded();

 private:
  pid_t process_ = 0;
  int pipe_ = -1;
  bool succeeded_ = false;
};

}  // namespace veriflash::replay
