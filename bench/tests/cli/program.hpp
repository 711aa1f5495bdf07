// Runs the real program, as a user's shell would.
#pragma once

#include <string>

#include "core/text.hpp"
#include "report/report.hpp"
#include "support/catch.hpp"
#include "support/shell.hpp"

namespace veriflash::test {

/// A shell in a folder of its own, with veriflash on its PATH.
class Terminal : public Scratch {
 public:
  Outcome run(const std::string& script) const {
    const std::string program = VF_PROGRAM;
    return run_script(*this,
                      format("PATH='{}':$PATH\n{}", program.substr(0, program.rfind('/')), script));
  }

  /// Requires that exit status, and returns stdout.
  std::string expect(int status, const std::string& script) const {
    const Outcome outcome = run(script);
    INFO(script << '\n' << outcome.out << outcome.err);
    REQUIRE(outcome.status == status);
    return outcome.out;
  }

  /// Bad input gives status 2, one line on stderr that names the cause, and nothing else.
  void expect_refusal(const std::string& script, const std::string& cause) const {
    const Outcome outcome = run(script);
    INFO(script);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK(outcome.err.starts_with("veriflash: "));
    CHECK(outcome.err.find('\n') == outcome.err.size() - 1);
    CHECK_THAT(outcome.err, contains(cause));
  }

  Report report(const std::string& name) const { return from_json(read(name), name); }

  /// What GTKWave's reader makes of an FST file.
  struct FstFacts {
    std::uint64_t signals = 0;
    std::uint64_t end_time = 0;
  };
  FstFacts fst(const std::string& name) const {
    const std::string out = expect(0, format(R"(set -o pipefail; fst2vcd '{}' |
        awk '/^\$var/ {{ n++ }} /^#/ {{ t = substr($0, 2) }} END {{ print n, t }}')",
                                             name));
    const std::vector<std::string_view> words = split(out, ' ');
    return {parse_number(words.at(0)), parse_number(words.at(1))};
  }
};

}  // namespace veriflash::test
