// What all Verilated tops share: a context, and the recording of waves.
#pragma once

#include <verilated.h>

#include "harness/design.hpp"
#include "harness/rig_options.hpp"

class VerilatedFstC;

namespace veriflash::bench {

class VerilatedDesign : public Design {
 public:
  std::unique_ptr<Wave> record(const std::string& path,
                               const std::vector<std::string>& scopes) final;

 protected:
  explicit VerilatedDesign(const RigOptions& options);

  VerilatedContext context_;

 private:
  virtual void trace(VerilatedFstC& wave) = 0;
};

}  // namespace veriflash::bench
