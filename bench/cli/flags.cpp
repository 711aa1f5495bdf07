// veriflash flags

#include "chip/flags.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/command.hpp"
#include "cli/locations.hpp"
#include "core/files.hpp"

namespace veriflash::bench {
namespace {

/// GHDL takes a library's path from the VHDL source, and only up to 32 characters. So the shells
/// name one in the working folder, and this links it to the real one.
void link_ghdl_library() {
  const std::string link = "veriflash_ghdl.so";
  const std::string library = format("{}/veriflash/{}", library_folder(), link);
  if (access(library.c_str(), F_OK) != 0) {
    fail("{} is missing: build or install all of veriflash", library);
  }
  if (real_path(link) == real_path(library)) return;
  if (struct stat old{}; lstat(link.c_str(), &old) == 0 && !S_ISLNK(old.st_mode)) {
    fail("./{} is in the way of the link that GHDL needs; remove it", link);
  }
  // In one step, since other runs in this folder may be loading it.
  const std::string fresh = format("{}.{}", link, getpid());
  if (symlink(library.c_str(), fresh.c_str()) != 0 ||
      std::rename(fresh.c_str(), link.c_str()) != 0) {
    fail("./{}: cannot make the link that GHDL needs: {}; run in a folder that you can write", link,
         std::strerror(errno));
  }
}

ExitStatus print_flags(const Arguments& arguments) {
  const std::string tool = arguments.get("TOOL");
  const std::string flags = simulator_flags(tool, library_folder(), data_folder());
  if (tool == "ghdl") link_ghdl_library();
  print_line("{}", flags);
  return kClean;
}

}  // namespace

Command flags_command() {
  return {
      "flags",
      "Print the arguments that add the chip models to a simulator's command line",
      {{"TOOL", "", "verilator, iverilog, vvp or ghdl (also creates the link ./veriflash_ghdl.so)",
        Parameter::required}},
      print_flags};
}

}  // namespace veriflash::bench
