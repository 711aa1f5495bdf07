// Where the files that come with the program are, in an installed tree or in the build tree.
#pragma once

#include <string>

namespace veriflash::bench {

std::string library_folder();  ///< Holds libveriflash.a.
std::string data_folder();     ///< share/veriflash

}  // namespace veriflash::bench
