#include "harness/wave.hpp"

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {

void require_wave_path(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension != ".fst" && extension != ".vcd") {
    fail("{}: a wave's name must end in .fst or .vcd", path);
  }
  require_writable(path);
}

}  // namespace veriflash::bench
