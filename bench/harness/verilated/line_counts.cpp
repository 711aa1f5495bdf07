#include "harness/verilated/line_counts.hpp"

#ifdef VF_COUNTS
#include <unistd.h>
#include <verilated.h>
#include <verilated_cov.h>

#include <cstdlib>
#include <string>
#endif

namespace veriflash::bench {

void write_line_counts([[maybe_unused]] VerilatedContext& context) {
#ifdef VF_COUNTS
  std::string path = VF_COUNTS "/XXXXXX";
  const int file = mkstemp(path.data());
  if (file < 0) return;  // Only ci/coverage makes the folder.
  close(file);
  context.coveragep()->write(path.c_str());
#endif
}

}  // namespace veriflash::bench
