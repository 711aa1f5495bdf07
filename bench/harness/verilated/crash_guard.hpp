// For code that answers a full disk with abort(), or with the SIGBUS of a mapped file.
#pragma once

#include <csetjmp>
#include <csignal>

namespace veriflash::bench {

/// While one lives, it has the handlers of both signals. Outside `survives` they act as before.
class CrashGuard {
 public:
  CrashGuard();
  CrashGuard(const CrashGuard&) = delete;
  CrashGuard& operator=(const CrashGuard&) = delete;
  ~CrashGuard();

  /// False if `work` crashed. Nothing is unwound then, so what it worked on must be neither used
  /// nor destroyed.
  template <class Work>
  bool survives(const Work& work) const {
    sigjmp_buf way_out;
    const Armed armed(way_out);
    if (sigsetjmp(way_out, 0) != 0) return false;
    work();
    return true;
  }

 private:
  struct Armed {
    explicit Armed(sigjmp_buf& way_out);
    ~Armed();
  };
};

}  // namespace veriflash::bench
