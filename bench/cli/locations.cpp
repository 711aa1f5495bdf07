#include "cli/locations.hpp"

#include <climits>
#include <cstdlib>

#include "core/text.hpp"

namespace veriflash::bench {
namespace {

std::string beside_program(const std::string& folder, const char* content) {
  const std::string program = real_path("/proc/self/exe");
  const std::string bin = program.substr(0, program.rfind('/'));
  std::string path = bin.substr(0, bin.rfind('/') + 1) + folder;
  if (real_path(path + '/' + content).empty()) {
    fail("{}/{} is missing: move an installed tree as a whole, or link to its bin/veriflash", path,
         content);
  }
  return path;
}

}  // namespace

std::string real_path(const std::string& path) {
  char buffer[PATH_MAX];
  return realpath(path.c_str(), buffer) != nullptr ? buffer : "";
}

std::string library_folder() { return beside_program("lib", "libveriflash.a"); }

std::string data_folder() { return beside_program("share/veriflash", "hdl"); }

}  // namespace veriflash::bench
