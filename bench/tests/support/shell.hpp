// Runs programs, as a user's shell would.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <string>

#include "core/text.hpp"
#include "support/scratch.hpp"

namespace veriflash::test {

struct Outcome {
  int status = 0;  ///< -1 if the shell itself was killed.
  std::string out;
  std::string err;
};

/// Runs a bash script in `files`, with no input.
inline Outcome run_script(const Scratch& files, const std::string& script) {
  files.write(".script", script + '\n');
  const int status = std::system(
      format("cd '{}' && bash .script </dev/null >.out 2>.err", files.folder()).c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, files.read(".out"), files.read(".err")};
}

}  // namespace veriflash::test
