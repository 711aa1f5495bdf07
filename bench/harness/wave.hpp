// A rig's wave file.
#pragma once

#include <string>

#include "veriflash/time.hpp"

namespace veriflash::bench {

/// Refuses a path that ends in neither .fst nor .vcd, or cannot be written.
void require_wave_path(const std::string& path);

class Wave {
 public:
  virtual ~Wave() = default;

  /// Once for each instant, when it is over.
  virtual void dump(Time now) = 0;
  /// Throws Error unless the file is whole.
  virtual void close() = 0;
};

}  // namespace veriflash::bench
