#include "core/file_clashes.hpp"

#include <sys/stat.h>

#include "core/files.hpp"
#include "core/text.hpp"

namespace veriflash {
namespace {

bool same_file(const std::string& a, const std::string& b) {
  if (a.empty() || b.empty()) return false;
  struct stat first {};
  struct stat second {};
  if (stat(a.c_str(), &first) != 0 || stat(b.c_str(), &second) != 0) {
    return real_path(a) == real_path(b);
  }
  return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

}  // namespace

void require_distinct(const std::vector<std::string>& inputs,
                      const std::vector<std::string>& outputs) {
  std::vector<std::string> taken = inputs;
  for (const std::string& output : outputs) {
    for (const std::string& other : taken) {
      if (same_file(output, other)) fail("{}: writing it would overwrite {}", output, other);
    }
    taken.push_back(output);
  }
}

void require_distinct(const Options& options, std::vector<std::string> inputs,
                      std::vector<std::string> outputs) {
  inputs.push_back(options.image);
  if (extension_of(options.part) == ".toml") inputs.push_back(options.part);
  outputs.insert(outputs.end(), {options.report, options.log});
  require_distinct(std::vector{options.load_state}, outputs);
  outputs.push_back(options.save_state);
  require_distinct(inputs, outputs);
}

}  // namespace veriflash
