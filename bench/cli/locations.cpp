#include "cli/locations.hpp"

#include <unistd.h>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash::bench {
namespace {

std::string beside_program(const std::string& folder, const char* content) {
  const std::string program = real_path("/proc/self/exe");
  const std::string bin = program.substr(0, program.rfind('/'));
  std::string path = bin.substr(0, bin.rfind('/') + 1) + folder;
  if (access((path + '/' + content).c_str(), F_OK) != 0) {
    fail("{}/{} is missing: move an installed tree as a whole, or link to its bin/veriflash", path,
         content);
  }
  return path;
}

}  // namespace

std::string library_folder() { return beside_program("lib", "libveriflash.a"); }

std::string data_folder() { return beside_program("share/veriflash", "hdl"); }

}  // namespace veriflash::bench
