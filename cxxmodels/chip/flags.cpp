#include "chip/flags.hpp"

#include "chip/catalog.hpp"
#include "core/text.hpp"

namespace veriflash {
namespace {

/// In the order in which they must be analysed.
std::string vhdl_files(const std::string& data_dir) {
  std::vector<std::string> files;
  for (const char* unit : {"foreign", "shell", "back_door"}) {
    files.push_back(format("{}/vhdl/vf_{}.vhd", data_dir, unit));
  }
  for (const Family* family : families()) {
    files.push_back(
        format("{0}/vhdl/vf_{1}.vhd {0}/vhdl/vf_{1}_split.vhd", data_dir, family->name));
  }
  return join(files, " ");
}

}  // namespace

std::string simulator_flags(const std::string& tool, const std::string& lib_dir,
                            const std::string& data_dir) {
  const std::string shells = format("-y {}/hdl", data_dir);
  std::string flags;
  if (tool == "verilator") {
    flags = format(
        "{0} -CFLAGS -I{1}/../../include -LDFLAGS {2}/libveriflash.a "
        "-MAKEFLAGS OPT_FAST=-O2 -MAKEFLAGS OPT_GLOBAL=-O2",
        shells, data_dir, lib_dir);
  } else if (tool == "iverilog") {
    flags = format("{} -Y .sv -I {}/hdl -L {}/veriflash -m veriflash", shells, data_dir, lib_dir);
  } else if (tool == "vvp") {
    flags = format("-M {}/veriflash", lib_dir);
  } else if (tool == "ghdl") {
    flags = vhdl_files(data_dir);
  } else {
    fail("unknown tool {}; did you mean '{}'? There are verilator, iverilog, vvp and ghdl",
         quoted(tool), nearest(tool, {"verilator", "iverilog", "vvp", "ghdl"}));
  }
  if ((lib_dir + data_dir).find_first_of(" \t\n*?[") != std::string::npos) {
    fail(
        "veriflash is installed under {}, which the shell and make would split or expand; "
        "move it to a path without spaces or wildcards",
        quoted(lib_dir));
  }
  return flags;
}

}  // namespace veriflash
