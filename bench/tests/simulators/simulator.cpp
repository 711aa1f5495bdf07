#include "simulators/simulator.hpp"

#include "chip/flags.hpp"
#include "core/text.hpp"
#include "support/shell.hpp"

namespace veriflash::test {
namespace {

std::string flags(const std::string& tool) {
  return simulator_flags(tool, VF_BUILD_DIR "/lib", VF_BUILD_DIR "/share/veriflash");
}

}  // namespace

Lines Transcript::lines(const std::string& prefix) const {
  Lines found;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with(prefix)) found.emplace_back(line);
  }
  return found;
}

Simulator::Simulator(Tool tool, const std::string& source, const std::string& more_flags,
                     const std::string& loop) {
  files_.write("tb.sv", source);
  std::string build = "iverilog -g2012 tb.sv " + flags("iverilog");
  program_ = format("vvp {} a.out", flags("vvp"));
  if (tool == Tool::verilator) {
    files_.write("loop.cpp", loop);
    build = format(
        "OBJCACHE=$(command -v ccache) verilator {} {} -Wno-DECLFILENAME tb.sv {} "
        "-MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0",
        loop.empty() ? "--binary --timing" : "--cc --exe --build loop.cpp", more_flags,
        flags("verilator"));
    program_ = "obj_dir/Vtb";
  }
  const Transcript built = shell(build);
  if (built.status != 0) fail("{}\n{}", build, built.text);
}

Transcript Simulator::run(const std::string& arguments) const {
  return shell(format("timeout 300 {} {}", program_, arguments));
}

Transcript Simulator::shell(const std::string& command) const {
  const Outcome outcome = run_script(files_, "exec 2>&1\n" + command);
  return {outcome.status, outcome.out};
}

}  // namespace veriflash::test
