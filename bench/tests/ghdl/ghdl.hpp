// Builds a VHDL testbench with the `ghdl` on the PATH and the flags that users get, and runs it.
#pragma once

#include <string>
#include <vector>

#include "simulators/simulator.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

using Lines = std::vector<std::string>;

/// Runs shell words in `files`, with this build's veriflash on the PATH.
Transcript run_in(const Scratch& files, const std::string& command);

/// The mcode back end alone has `-c ... -r` and --time-resolution.
bool ghdl_is_mcode();

class Ghdl {
 public:
  /// `options` are for analysis and elaboration.
  Ghdl(const std::string& top, const std::string& source, const std::string& options);

  /// Runs in `files()`. `arguments` are shell words.
  Transcript run(const std::string& arguments = "") const;
  const Scratch& files() const { return files_; }

 private:
  Scratch files_;
  std::string program_;
};

}  // namespace veriflash::test
