// Where the files that come with the program are, in an installed tree or in the build tree.
#pragma once

#include <string>

namespace veriflash::bench {

/// Absolute and without links; empty if there is no such file.
std::string real_path(const std::string& path);

std::string library_folder();  ///< Holds libveriflash.a.
std::string data_folder();     ///< share/veriflash

}  // namespace veriflash::bench
