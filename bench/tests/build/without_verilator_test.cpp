// The command line of a build that had no Verilator.
#include "cli/program.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

const std::string kProgram = "veriflash_without_verilator ";

TEST_CASE("the commands that simulate a controller say that they lack Verilator") {
  const Terminal shell;
  for (const char* words : {"run --wave w.fst", "timing", "regress --seeds 1 --report r.json"}) {
    shell.expect_refusal(kProgram + words + " --part MX30LF1G18AC", "built without Verilator");
  }
  CHECK(shell.expect(0, "ls").empty());
}

TEST_CASE("the other commands work, and FST needs no other program") {
  const Terminal shell;
  const std::string wave =
      format(" '{}' --part MX30LF1G18AC", source_path("bench/tests/replay/samples/verilator.fst"));
  CHECK_THAT(shell.expect(0, kProgram + "parts MX30LF1G18AC"), contains("1024 of 64 pages"));
  CHECK_THAT(shell.expect(0, kProgram + "flags verilator"), contains("libveriflash.a"));
  CHECK_THAT(shell.expect(1, "PATH= '" VF_PROGRAM "' check --report r.json" + wave),
             contains("tWHR"));
  CHECK_THAT(shell.expect(1, kProgram + "merge r.json"), contains("tWHR"));
  shell.write("gtkwave", "#!/bin/sh\ncat \"$2\"\n");
  CHECK_THAT(shell.expect(0, "chmod +x gtkwave; PATH=$PWD:$PATH DISPLAY=stand-in " + kProgram +
                                 "view" + wave),
             contains("[markername]"));
}

}  // namespace
}  // namespace veriflash::test
