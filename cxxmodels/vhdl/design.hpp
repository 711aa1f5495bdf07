// The shells of a VHDL design, by number and by name.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hdl/back_door.hpp"
#include "vhdl/binding.hpp"

namespace veriflash::vhdl {

/// One call of a subprogram of vf_back_door.vhd.
struct Request {
  std::string instance;
  std::string verb;
  std::string text;
  std::string options;
  int number = 0;
  int value = 0;  ///< Negative for a byte with an unknown bit.
};

/// A shell is declared while GHDL elaborates, so that the back door finds it whichever process runs
/// first. Its chip opens at the first use, so that `ghdl -e` and --no-run touch no file.
///
/// While it elaborates, the mcode back end of GHDL 5.0 leaves entity instances out of 'path_name.
/// There a shell has no name until its process starts, and the back door waits for that.
class Design {
 public:
  /// `path` is the 'path_name of the shell's body. Gives the shell's number.
  int declare(const std::string& path, hdl::ShellSpec spec);
  /// The shell's process has started, and now has this `path`.
  void start(int shell, const std::string& path);

  Binding& binding(int shell) { return bindings_[shell]; }
  hdl::BackDoorAnswer ask(hdl::Ticks now, const Request& request);

 private:
  bool all_named() const;
  const Binding& binding_for(const Request& request);

  std::vector<Binding> bindings_;
  std::vector<Request> waiting_;
};

}  // namespace veriflash::vhdl
