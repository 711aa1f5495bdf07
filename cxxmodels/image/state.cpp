#include "image/state.hpp"

#include "core/text.hpp"

namespace veriflash {

void save_state(Model& /*model*/, const std::string& /*part*/, const std::string& path) {
  fail("{}: saved states are not supported", path);
}

void load_state(Model& /*model*/, const std::string& /*part*/, const std::string& path) {
  fail("{}: saved states are not supported", path);
}

}  // namespace veriflash
