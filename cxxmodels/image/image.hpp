// Image files: a chip's content as build tools and programmers write it.
#pragma once

#include <string>

#include "core/model.hpp"
#include "core/options.hpp"

namespace veriflash {

/// Loads all of a file through the back door, or refuses it and loads nothing.
void load_image(Model& model, const std::string& path, const ImageOptions& options);

/// Writes the array to a file that `load_image` reads back the same with the same options.
void dump_image(const Model& model, const std::string& path, const ImageOptions& options);

}  // namespace veriflash
