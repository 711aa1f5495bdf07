// A rig's wave file.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/design.hpp"

namespace veriflash::bench {

/// Refuses a path that ends in neither .fst nor .vcd, or cannot be written.
void require_wave_path(const std::string& path);

/// Verilator builds a model for one format only, so a VCD is written as FST and then converted.
class Wave {
 public:
  /// Records the pins of the shells `scopes`, or if there are none, every signal.
  Wave(Design& design, std::string path, const std::vector<std::string>& scopes);
  ~Wave();

  /// Once for each instant, when it is over.
  void dump(Time now);
  void close();

 private:
  std::string path_;
  std::string fst_path_;
  std::unique_ptr<VerilatedFstC> fst_;
};

}  // namespace veriflash::bench
