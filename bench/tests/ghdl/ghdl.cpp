#include "ghdl/ghdl.hpp"

#include "core/text.hpp"
#include "support/shell.hpp"

namespace veriflash::test {

Transcript run_in(const Scratch& files, const std::string& command) {
  const Outcome outcome =
      run_script(files, format("exec 2>&1\nPATH='{}/bin':$PATH\n{}", VF_BUILD_DIR, command));
  return {outcome.status, outcome.out};
}

bool ghdl_is_mcode() { return run_in(Scratch(), "ghdl --version | grep mcode").status == 0; }

Ghdl::Ghdl(const std::string& top, const std::string& source, const std::string& options)
    : program_(format("ghdl -r {} {}", options, top)) {
  files_.write("tb.vhd", source);
  const std::string build =
      format("ghdl -a {0} $(veriflash flags ghdl) tb.vhd && ghdl -e {0} {1}", options, top);
  const Transcript built = run_in(files_, build);
  // Elaboration must not start a chip.
  if (built.status != 0 || !built.text.empty()) fail("{}\n{}", build, built.text);
}

Transcript Ghdl::run(const std::string& arguments) const {
  return run_in(files_, format("timeout 300 {} {}", program_, arguments));
}

}  // namespace veriflash::test
