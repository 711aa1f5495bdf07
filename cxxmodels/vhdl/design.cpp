#include "vhdl/design.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>
#include <utility>

#include "core/text.hpp"
#include "veriflash/simulation.hpp"

namespace veriflash::vhdl {
namespace {

/// "tb.flash" for ":tb:flash:" and for "TB.Flash". An extended identifier stays as it is.
std::string dotted(std::string path) {
  bool extended = false;
  for (char& c : path) {
    if (c == '\\') extended = !extended;
    if (extended) continue;
    c = c == ':' ? '.' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  if (path.ends_with('.')) path.pop_back();
  return path.substr(path.starts_with('.') ? 1 : 0);
}

/// The name of the shell around the body at `path`, or "" if that path is not whole.
std::string shell_name(const std::string& path) {
  constexpr std::string_view kBody = ".vf_body";
  const std::string body = dotted(path);
  return body.ends_with(kBody) ? body.substr(0, body.size() - kBody.size()) : "";
}

}  // namespace

int Design::declare(const std::string& path, hdl::ShellSpec spec) {
  spec.instance = shell_name(path);
  bindings_.emplace_back(std::move(spec));
  return static_cast<int>(bindings_.size() - 1);
}

void Design::start(int shell, const std::string& path) {
  bindings_[shell].set_name(shell_name(path));
  if (bindings_[shell].name().empty()) fail("{} is not the path of a shell's body", quoted(path));
  // In the order of the design, which is that of the report.
  for (Binding& binding : bindings_) {
    if (!binding.name().empty()) binding.open();
  }
  if (!all_named()) return;
  for (const Binding& binding : bindings_) hdl::join_design(binding.slot());
  for (const Request& request : std::exchange(waiting_, {})) ask(0, request);
}

hdl::BackDoorAnswer Design::ask(hdl::Ticks now, const Request& request) {
  if (!all_named()) {
    if (request.verb == "read_byte") {
      fail("read_byte(): this GHDL names the shells only when they start; wait for 0 ns first");
    }
    waiting_.push_back(request);
    return {};  // No edge has been judged yet, so every count is 0.
  }
  const Binding& binding = binding_for(request);
  if (request.value < 0) {
    fail("{}.{}(): the value has a bit that is neither high nor low", binding.name(), request.verb);
  }
  return hdl::back_door(binding.slot(), now, request.verb, request.text, request.options,
                        request.number, request.value);
}

bool Design::all_named() const {
  return std::ranges::none_of(bindings_, [](const Binding& b) { return b.name().empty(); });
}

const Binding& Design::binding_for(const Request& request) {
  if (bindings_.empty()) fail("{}(): the design has no shell yet", request.verb);
  for (Binding& binding : bindings_) binding.open();
  try {
    const Chip* chip = &find_chip(dotted(request.instance));
    return *std::ranges::find_if(bindings_,
                                 [&](const Binding& b) { return &b.slot().chip() == chip; });
  } catch (const Error& error) {
    fail("{}(): {}", request.verb, error.what());
  }
}

}  // namespace veriflash::vhdl
