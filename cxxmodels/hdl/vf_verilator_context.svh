// What a shell needs to know about its Verilated design, and SystemVerilog cannot say: which
// VerilatedContext it lives in, and whether it still exists. This is C++, in a block that needs no
// SystemC despite its name. It is compiled with the design, so the library fits any Verilator.
//
// `systemc_ctor and `systemc_dtor would tell both. But they keep Verilator from inlining every
// module above the shell, which renames the signals that a user's C++ reaches through rootp.

import "DPI-C" context function longint vf_verilator_scope();

`systemc_header
#ifndef VF_VERILATOR_CONTEXT
#define VF_VERILATOR_CONTEXT

#include "svdpi.h"

extern "C" {
inline long long vf_verilator_scope() { return reinterpret_cast<long long>(svGetScope()); }

void vf_dpi_tie(uint64_t handle, void* scope, void* context, uint64_t (*clock)(void*),
                bool (*exists)(void*, uint64_t), void (*hand_over)(void*, void*));
void vf_dpi_tie_variables(uint64_t handle, uint64_t* shown, uint64_t* wake, uint64_t* stamp);
void vf_dpi_abort(void*);
}

namespace vf_verilator {

// A design's context is the thread's, unless one thread has several. Only its scope then knows,
// by members that verilated.h declares but does not document. So each is used only where it
// exists, and a release that has neither still builds and runs.
template <typename Scope>
auto context_of(const Scope* scope, int, int) -> decltype(scope->contextp()) {
  return scope->contextp();
}
template <typename Scope>
auto context_of(const Scope* scope, int, long) -> decltype(+scope->symsp()->_vm_contextp__) {
  return scope->symsp()->_vm_contextp__;
}
inline VerilatedContext* context_of(const void*, long, long) { return Verilated::threadContextp(); }

inline VerilatedContext*& interrupted_context() {
  static thread_local VerilatedContext* context;
  return context;
}

inline void use(VerilatedContext* context) {
  if (context != Verilated::threadContextp()) Verilated::threadContextp(context);
}

// System tasks act on the thread's context. Between these two calls that is the design's.
inline void enter(uint64_t scope) {
  interrupted_context() = Verilated::threadContextp();
  use(context_of(reinterpret_cast<const VerilatedScope*>(scope), 0, 0));
}
inline void leave() { use(interrupted_context()); }

inline uint64_t clock(void* context) { return static_cast<VerilatedContext*>(context)->time(); }

// Verilator forgets a scope's user data when it destroys the design.
inline bool exists(void* scope, uint64_t handle) {
  return svGetUserData(scope, reinterpret_cast<void*>(handle)) != nullptr;
}

// Null stands for the default context.
inline void hand_over(void* from, void* to) {
  if (Verilated::threadContextp() != from) return;
  use(to != nullptr ? static_cast<VerilatedContext*>(to) : Verilated::defaultContextp());
}

inline void tie(uint64_t handle, uint64_t scope_address) {
  void* const scope = reinterpret_cast<void*>(scope_address);
  svPutUserData(scope, reinterpret_cast<void*>(handle), scope);
  vf_dpi_tie(handle, scope, Verilated::threadContextp(), clock, exists, hand_over);
  // $fatal and $stop run no final block, just when the report and the log are wanted.
  Verilated::addExitCb(vf_dpi_abort, nullptr);
}

static inline int can_trace() {
#if defined(VM_TRACE) && VM_TRACE
  return 1;
#else
  return 0;
#endif
}

}  // namespace vf_verilator
#endif
`verilog
