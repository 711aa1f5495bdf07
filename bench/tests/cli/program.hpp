// Runs the real program, as a user's shell would.
#pragma once

#include <gtkwave/fstapi.h>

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

  /// What GTKWave's reader makes of an FST file's header.
  struct FstFacts {
    std::uint64_t signals = 0;
    std::uint64_t end_time = 0;
  };
  FstFacts fst(const std::string& name) const {
    void* const reader = fstReaderOpen(path(name).c_str());
    REQUIRE(reader != nullptr);
    const FstFacts facts{fstReaderGetVarCount(reader), fstReaderGetEndTime(reader)};
    fstReaderClose(reader);
    return facts;
  }
};

}  // namespace veriflash::test
