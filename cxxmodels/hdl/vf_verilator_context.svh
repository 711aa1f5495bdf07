// Tells verilator.cpp which VerilatedContext a shell lives in, and when its design is destroyed.
// SystemVerilog can say neither, so this is C++, in the blocks that Verilator has for that. Despite
// their names they need no SystemC. It is compiled with the design, so the library itself fits any
// release of Verilator.

`systemc_header
#ifndef VF_VERILATOR_CONTEXT
#define VF_VERILATOR_CONTEXT

extern "C" {
void vf_dpi_module_made(const void* module, void* context, uint64_t (*clock)(void*));
void* vf_dpi_module_context(const void* module);
void vf_dpi_module_opened(const void* module, uint64_t handle, uint64_t* shown, uint64_t* wake,
                          uint64_t* stamp);
void* vf_dpi_module_gone(const void* module, void* current);
void vf_dpi_abort(void*);
}

namespace vf_verilator {

inline VerilatedContext* as_context(void* context) {
  return static_cast<VerilatedContext*>(context);
}

inline uint64_t clock(void* context) { return as_context(context)->time(); }

// While a design is being constructed, its context is the thread's.
inline void made(const void* module) {
  vf_dpi_module_made(module, Verilated::threadContextp(), clock);
  // $fatal and $stop run no final block, just when the report and the log are wanted.
  Verilated::addExitCb(vf_dpi_abort, nullptr);
}

// Gives the context that the thread had before.
inline void* use(void* context) {
  VerilatedContext* const before = Verilated::threadContextp();
  if (context != before) Verilated::threadContextp(as_context(context));
  return before;
}

inline void gone(const void* module) {
  use(vf_dpi_module_gone(module, Verilated::threadContextp()));
}

inline void*& interrupted_context() {
  static thread_local void* context;
  return context;
}

// $value$plusargs asks the thread's context, and is fatal if the testbench never gave that one any
// arguments. Adding none mends that.
inline void enter(const void* module) {
  interrupted_context() = use(vf_dpi_module_context(module));
  Verilated::threadContextp()->commandArgsAdd(0, nullptr);
}

inline void leave() { use(interrupted_context()); }

inline int precision(const void* module) {
  return as_context(vf_dpi_module_context(module))->timeprecision();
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
`systemc_ctor
vf_verilator::made(this);
`systemc_dtor
vf_verilator::gone(this);
`verilog
