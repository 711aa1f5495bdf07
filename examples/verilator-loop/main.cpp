// An ordinary Verilator clock loop that counts ticks. veriflash::sync() is the one added call.
#include <cstdio>
#include <cstdlib>
#include <veriflash/simulation.hpp>

#include "Vtop.h"

int main(int argc, char** argv) {
  VerilatedContext context;
  Vtop top(&context);
  top.turnaround = argc > 1 ? std::atoi(argv[1]) : 6;

  while (context.time() < 100) {
    top.rst = context.time() < 4;
    top.clk = context.time() % 2;
    veriflash::sync();
    top.eval();
    context.timeInc(1);
  }
  std::printf("ID %02Xh; tWHR broken %d times\n", top.id,
              static_cast<int>(veriflash::find_chip("flash").count("tWHR")));
  top.final();
}
