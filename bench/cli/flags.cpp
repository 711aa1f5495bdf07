// veriflash flags

#include "chip/flags.hpp"

#include "cli/command.hpp"
#include "cli/locations.hpp"

namespace veriflash::bench {
namespace {

ExitStatus print_flags(const Arguments& arguments) {
  print_line("{}", simulator_flags(arguments.get("TOOL"), library_folder(), data_folder()));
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
