// A subcommand, described without CLI11, which only main.cpp includes. To add one, write its file
// and list it here and in main.cpp.
#pragma once

#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "core/text.hpp"

namespace veriflash::bench {

enum ExitStatus { kClean = 0, kFailed = 1, kBadUsage = 2 };

struct Parameter {
  enum Count { optional, required, any, one_or_more };

  std::string name;   ///< "--part", or for a positional one "WAVE".
  std::string value;  ///< What the help calls its value; empty for a flag or a positional one.
  std::string help;
  Count count = optional;
};

class Arguments {
 public:
  std::vector<std::string>& operator[](const std::string& name) { return values_[name]; }

  std::vector<std::string> all(const std::string& name) const {
    return values_.contains(name) ? values_.at(name) : std::vector<std::string>();
  }
  bool has(const std::string& name) const { return !all(name).empty(); }
  /// Empty if it was not given.
  std::string get(const std::string& name) const { return has(name) ? all(name).back() : ""; }

  /// `parser(get(name))`, with the parameter's name before any complaint.
  template <class Parser>
  auto parse(const std::string& name, Parser parser) const {
    try {
      return parser(get(name));
    } catch (const Error& error) {
      fail("{}: {}", name, error.what());
    }
  }

  std::string program;  ///< As it was called: "build/bin/veriflash".

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  /// Throws Error for bad input.
  ExitStatus (*run)(const Arguments& arguments);
};

Command run_command();
Command check_command();
Command view_command();
Command regress_command();
Command merge_command();
Command timing_command();
Command parts_command();
Command flags_command();

template <typename... Args>
void print_line(fmt::format_string<Args...> pattern, Args&&... args) {
  const std::string line = format_arguments(pattern, fmt::make_format_args(args...)) + '\n';
  std::fwrite(line.data(), 1, line.size(), stdout);
}

}  // namespace veriflash::bench
