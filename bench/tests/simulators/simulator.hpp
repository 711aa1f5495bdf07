// Builds a testbench with a real simulator, with the flags that users get, and runs it.
#pragma once

#include <string>
#include <vector>

#include "support/scratch.hpp"

namespace veriflash::test {

struct Transcript {
  int status = 0;
  std::string text;  ///< stdout and stderr

  /// The lines that begin with `prefix`.
  std::vector<std::string> lines(const std::string& prefix) const;
};

class Simulator {
 public:
  enum class Tool { verilator, icarus };

  /// `more_flags` go to Verilator. With the C++ source of a `loop`, it builds without --timing.
  Simulator(Tool tool, const std::string& source, const std::string& more_flags = "",
            const std::string& loop = "");

  /// Runs in `files()`. `arguments` are shell words.
  Transcript run(const std::string& arguments) const;
  const Scratch& files() const { return files_; }

 private:
  Transcript shell(const std::string& command) const;

  Scratch files_;
  std::string program_;
};

}  // namespace veriflash::test
