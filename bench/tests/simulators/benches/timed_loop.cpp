// Built with --timing. Its arguments are the time of the first eval() in ps, and "skip" for a loop
// that evaluates at the clock's edges alone, or "precision" for one that turns the ticks into ns.
#include <algorithm>
#include <cstdio>
#include <string>

#include "Vtb.h"

int main(int argc, char** argv) {
  const bool skips = argc > 2 && std::string(argv[2]) == "skip";
  VerilatedContext context;
  context.threads(2);
  Vtb top(&context);
  if (argc > 2 && std::string(argv[2]) == "precision") context.timeprecision(-9);
  const uint64_t start = std::stoull(argv[1]);
  context.timeInc(start);
  int ready = 1;
  for (uint64_t edge = start; context.time() < start + 20000000;) {
    if (context.time() == edge) {
      top.clk = (edge - start) / 7000 % 2;
      edge += 7000;
    }
    top.eval();
    if (top.rb_n != ready) {
      ready = top.rb_n;
      std::printf("> %d at %d ns\n", ready, static_cast<int>((context.time() - start) / 1000));
    }
    const bool follows = top.eventsPending() && !skips;
    context.time(follows ? std::min<uint64_t>(edge, top.nextTimeSlot()) : edge);
  }
  top.final();
}
