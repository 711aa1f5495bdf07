#include "harness/verilated/crash_guard.hpp"

namespace veriflash::bench {
namespace {

thread_local sigjmp_buf* armed_way_out = nullptr;
unsigned living_guards = 0;
struct sigaction abort_before, bus_before;

void on_crash(int signal) {
  if (armed_way_out != nullptr) siglongjmp(*armed_way_out, 1);
  sigaction(signal, signal == SIGABRT ? &abort_before : &bus_before, nullptr);
  std::raise(signal);
}

}  // namespace

CrashGuard::CrashGuard() {
  if (living_guards++ != 0) return;
  struct sigaction action {};
  action.sa_handler = on_crash;
  action.sa_flags = SA_NODEFER;  // The jump out of the handler restores no signal mask.
  sigaction(SIGABRT, &action, &abort_before);
  sigaction(SIGBUS, &action, &bus_before);
}

CrashGuard::~CrashGuard() {
  if (--living_guards != 0) return;
  sigaction(SIGABRT, &abort_before, nullptr);
  sigaction(SIGBUS, &bus_before, nullptr);
}

CrashGuard::Armed::Armed(sigjmp_buf& way_out) { armed_way_out = &way_out; }

CrashGuard::Armed::~Armed() { armed_way_out = nullptr; }

}  // namespace veriflash::bench
