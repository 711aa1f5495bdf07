// Which format an image file has.
#pragma once

#include <string>

#include "core/options.hpp"

namespace veriflash {

/// From the option, else from the file's name and its start. Refuses a file that could be two
/// things.
ImageFormat format_to_read(const std::string& path, ImageFormat option);

/// From the option, else from the file's name.
ImageFormat format_to_write(const std::string& path, ImageFormat option);

}  // namespace veriflash
