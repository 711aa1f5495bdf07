// A whole VCD file in memory, for looking at what simulators wrote. It shares nothing with the
// product's reader.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "veriflash/time.hpp"

namespace veriflash::test {

class Vcd {
 public:
  struct Change {
    Time at;
    std::string bits;

    /// X and Z count as 0.
    std::uint64_t number() const;
    std::string text() const;  ///< The bits as ASCII.
    bool operator==(const Change&) const = default;
  };

  explicit Vcd(const std::string& text);

  // Names have no range and no leading "TOP.", which only Verilator writes.
  /// The names below `scope`, at any depth, sorted.
  std::vector<std::string> signals_in(const std::string& scope) const;
  /// One for each instant at which the value became another. Throws if there is no such signal.
  const std::vector<Change>& changes(const std::string& signal) const;

  /// Whether the same signals have the same changes.
  bool operator==(const Vcd& other) const;

 private:
  void change(const std::string& code, Time at, std::string bits);

  std::map<std::string, std::string> codes_;
  std::map<std::string, std::vector<Change>> changes_;
};

}  // namespace veriflash::test
