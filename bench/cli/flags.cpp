// veriflash flags

#include "chip/flags.hpp"

#include <algorithm>

#include "cli/command.hpp"
#include "cli/locations.hpp"

namespace veriflash::bench {
namespace {

ExitStatus print_flags(const Arguments& arguments) {
  const std::vector<std::string> tools = {"verilator", "iverilog", "vvp"};
  const std::string tool = arguments.get("TOOL");
  if (std::ranges::find(tools, tool) == tools.end()) {
    fail("there are no flags for {}; did you mean {}?", quoted(tool), nearest(tool, tools));
  }
  print_line("{}", simulator_flags(tool, library_folder(), data_folder()));
  return kClean;
}

}  // namespace

Command flags_command() {
  return {"flags",
          "Print what a simulator needs to use the shells",
          {{"TOOL", "", "verilator, iverilog or vvp", Parameter::required}},
          print_flags};
}

}  // namespace veriflash::bench
