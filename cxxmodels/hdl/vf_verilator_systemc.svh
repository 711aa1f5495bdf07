// Keeps a SystemC design listening to its ports while a shell's timer runs.
//
// From about Verilator 5.048 on, a design that has a delay pending waits for that delay alone, and
// misses its clock meanwhile. A chip nearly always has one pending. So a process of ours watches
// the design's ports, and resets the design's process, which evaluates it at once.

`systemc_header
#ifndef VF_VERILATOR_SYSTEMC
#define VF_VERILATOR_SYSTEMC

#ifdef SYSTEMC_VERSION
#include "sysc/kernel/sc_dynamic_processes.h"
#endif

namespace vf_verilator {

// Call it in the design's first evaluation.
static inline void watch_ports() {
#ifdef SYSTEMC_VERSION
  struct Evaluate {
    sc_core::sc_process_handle design;
    void operator()() { design.reset(); }
  } evaluate{sc_core::sc_get_current_process_handle()};
  if (evaluate.design.proc_kind() != sc_core::SC_METHOD_PROC_) return;
  if (!evaluate.design.get_child_objects().empty()) return;  // Another shell came first.

  sc_core::sc_spawn_options options;
  options.spawn_method();
  options.dont_initialize();
  bool has_ports = false;
  for (sc_core::sc_object* child : evaluate.design.get_parent_object()->get_child_objects()) {
    if (auto* port = dynamic_cast<sc_core::sc_port_base*>(child)) {
      options.set_sensitivity(port->get_interface());
      has_ports = true;
    }
  }
  if (has_ports) sc_core::sc_spawn(evaluate, "vf_watch_ports", &options);
#endif
}

}  // namespace vf_verilator
#endif
`verilog
