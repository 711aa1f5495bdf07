// A design of reset_host.sv in a context of its own, clocked by a loop that calls sync().
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <veriflash/simulation.hpp>

#include "Vtb.h"

struct Bench {
  static constexpr int kWholeRun = 4000;  // Half clocks

  Bench() : Bench(std::make_unique<VerilatedContext>()) {}
  explicit Bench(std::unique_ptr<VerilatedContext> own)
      : context(std::move(own)), top(std::make_unique<Vtb>(context.get())) {}

  void run(int halves = kWholeRun) {
    while (halves-- > 0) {
      top->clk = !top->clk;
      if (syncs) veriflash::sync();
      top->eval();
      if (!top->rb_n) busy_ps += half_period_ps;
      context->timeInc(half_period_ps);
    }
  }

  void print() const {
    std::printf("> busy %d ns, %d errors\n", static_cast<int>(busy_ps / 1000),
                static_cast<int>(top->errors));
  }

  std::unique_ptr<VerilatedContext> context;
  std::unique_ptr<Vtb> top;
  std::uint64_t half_period_ps = 5000;
  std::uint64_t busy_ps = 0;
  bool syncs = true;
};
