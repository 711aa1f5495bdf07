// Built with --sc. Its argument is the clock's period in ns.
#include <cstdio>
#include <cstdlib>
#include <systemc>

#include "Vtb.h"

int sc_main(int /*argc*/, char** argv) {
  using namespace sc_core;
  sc_clock clk("clk", std::atof(argv[1]), SC_NS, 0.5, 1, SC_NS);
  sc_signal<bool> rb_n;
  sc_signal<uint32_t> errors;
  Vtb top("top");
  top.clk(clk);
  top.rb_n(rb_n);
  top.errors(errors);
  sc_start(500, SC_PS);
  // A signal shows a change once the nanosecond in which it came is over.
  for (int ns = 1, ready = 1; ns < 10000; ++ns) {
    sc_start(1, SC_NS);
    if (rb_n.read() == ready) continue;
    ready = rb_n.read();
    std::printf("> %d at %d ns\n", ready, ns);
  }
  std::printf("> %u errors\n", errors.read());
  top.final();
  return 0;
}
