// Builds a testbench with a real simulator, with the flags that users get, and runs it.
#pragma once

#include <string>
#include <vector>

#include "support/scratch.hpp"

namespace veriflash::test {

using Lines = std::vector<std::string>;

struct Transcript {
  int status = 0;
  std::string text;  ///< stdout and stderr

  /// The lines that begin with `prefix`.
  Lines lines(const std::string& prefix) const;
};

class Simulator {
 public:
  enum class Tool { verilator, icarus };

  /// `more_flags` go to Verilator. With the C++ source of a `loop`, it builds without --timing.
  Simulator(Tool tool, const std::string& source, const std::string& more_flags = "",
            const std::string& loop = "");

  /// From now on, puts these shell words before the program.
  void run_with(const std::string& launcher) { program_ = launcher + ' ' + program_; }
  /// Runs in `files()`. `arguments` are shell words.
  Transcript run(const std::string& arguments) const;
  const Scratch& files() const { return files_; }

 private:
  Transcript shell(const std::string& command) const;

  Scratch files_;
  std::string program_;
};

}  // namespace veriflash::test
