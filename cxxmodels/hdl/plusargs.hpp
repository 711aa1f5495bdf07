// The +veriflash+ arguments of a simulation, as options of its shells.
#pragma once

#include <string>
#include <vector>

#include "core/options.hpp"

namespace veriflash::hdl {

/// "flash" and "board.flash" both name "tb.board.flash".
bool names_instance(std::string_view name, const std::string& instance);

/// The plusargs that one shell sees: its simulator's, and then the process's, since a C++ testbench
/// need not hand its arguments to Verilator. As with $value$plusargs, the first for a key counts.
class Plusargs {
 public:
  Plusargs() = default;
  /// Each word is "veriflash+KEY=VALUE" or "veriflash+INSTANCE.KEY=VALUE".
  explicit Plusargs(const std::vector<std::string>& words);

  /// Sets those that are for every shell, and then those that name `instance`.
  void apply(Options& options, const std::string& instance) const;
  /// Refuses one whose instance no shell has had. Call it once the design's shells are all open.
  void require_instances(const std::vector<std::string>& instances) const;

 private:
  struct Plusarg {
    std::string text;        ///< As the user gave it.
    std::string target;      ///< "INSTANCE.KEY" or "KEY"
    std::string instance;    ///< Empty if it is for every shell.
    std::string assignment;  ///< "KEY=VALUE"
  };

  void add(const std::string& word);

  std::vector<Plusarg> plusargs_;
};

}  // namespace veriflash::hdl
