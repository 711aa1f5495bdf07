// A Verilated top, without its type. DesignOf in design_of.hpp makes one.
#pragma once

#include <cstdint>
#include <memory>

#include "harness/rig_options.hpp"
#include "harness/signals.hpp"

class VerilatedContext;
class VerilatedFstC;

namespace veriflash::bench {

class Design {
 public:
  Design(const Design&) = delete;
  Design& operator=(const Design&) = delete;
  virtual ~Design();

  virtual void eval() = 0;
  virtual void final() = 0;
  virtual void trace(VerilatedFstC& wave) = 0;

  VerilatedContext& context() const { return *context_; }
  const Signals& signals() const { return signals_; }

 protected:
  explicit Design(const RigOptions& options);

  Signals signals_{};

 private:
  std::unique_ptr<VerilatedContext> context_;
};

}  // namespace veriflash::bench
