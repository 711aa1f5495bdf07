#include "cli/program.hpp"

namespace veriflash::test {
namespace {

const std::string kRegress = "veriflash regress --part MX35UF1GE4AC ";

void write_shard(const Terminal& shell, const std::string& name, const std::string& seeds) {
  shell.write(name, to_json({{}, {{"PART", "", SeedSet::parse(seeds)}}}));
}

TEST_CASE("seeds give the same report alone, in shards and in one run", "[verilator]") {
  const Terminal shell;
  const std::string whole = shell.expect(0, kRegress + "--seeds 1-3 --jobs 3 --report whole.json");
  CHECK_THAT(whole, contains("PASS: 3 seeds passed, 0 failed"));
  shell.expect(0, kRegress + "--seeds 2 --report b.json --wave w.fst --every-clock");
  shell.expect(0, kRegress + "--seeds 3,1 --jobs 1 --report a.json");
  CHECK(shell.expect(0, "veriflash merge b.json a.json --report sum.json") == whole);
  CHECK(shell.read("sum.json") == shell.read("whole.json"));
  CHECK_FALSE(shell.report("sum.json").regressions.at(0).operations.empty());

  shell.expect(0, "veriflash merge whole.json --report whole.xml");
  CHECK(
      shell.expect(0, "xmllint --xpath 'count(//testcase[starts-with(@name,\"seed\")])' whole.xml")
          .starts_with("3"));
}

TEST_CASE("a failure prints the command that repeats it with a wave", "[verilator]") {
  const Terminal shell;
  // No ECC can read a chip that flips this many bits.
  shell.expect(0, R"sh(veriflash parts MX35UF1GE4AC --toml >"it's \$(mine).toml")sh");
  const std::string out = shell.expect(1, R"sh(veriflash regress --part "it's \$(mine).toml" \
      --seeds 4-5 --clock 104MHz --set 'flip_rate = 0.1' --report r.json)sh");
  CHECK_THAT(out, contains("FAIL: 0 seeds passed, 2 failed"));
  const SeedFailure failure = shell.report("r.json").regressions.at(0).failures.at(1);
  const std::string lines =
      format("seed 5 failed: {}\n  repeat: {}\n", failure.cause, failure.command);
  CHECK_THAT(out, contains(lines));
  CHECK_THAT(shell.expect(1, failure.command), contains(lines));
  CHECK(shell.fst("seed-5.fst").end_time > 0);
  CHECK_THAT(shell.expect(1, "veriflash merge r.json"), contains(lines));
}

TEST_CASE("a worker that crashes fails its seed", "[verilator]") {
  // The worker blocks on its log, a pipe that nobody reads, until it is killed.
  const std::string out =
      Terminal().expect(1, "mkfifo log\n" + kRegress + R"(--seeds 7 --set log=log &
      until worker=$(pgrep -P $!); do sleep 0.02; done
      kill -SEGV $worker; wait $!)");
  CHECK_THAT(out, contains("seed 7 failed: the worker died of signal 11"));
}

TEST_CASE("a seed that outruns its processor time fails", "[verilator]") {
  // Each sector erase takes 200 million clocks.
  CHECK_THAT(Terminal().expect(1,
                               "veriflash regress --part MX29GL512F --seeds 1 --timeout 1 "
                               "--every-clock --clock 400MHz --set busy_scale=1"),
             contains("no result after 1 s of processor time"));
}

TEST_CASE("seeds that a stopped run did not reach are missing, not passed", "[verilator]") {
  const Terminal shell;
  shell.expect(128 + 15, kRegress + R"(--seeds 1-1000000 --jobs 1 --report r.json &
      until pgrep -P $!; do sleep 0.02; done
      kill $!; wait $!)");
  CHECK(shell.report("r.json").regressions.at(0).missing.size() > 999'000);
  CHECK_THAT(shell.expect(1, "veriflash merge r.json"), contains("Missing seeds: "));
}

TEST_CASE("regress refuses bad seeds and counts", "[verilator]") {
  const Terminal shell;
  shell.expect_refusal(kRegress, "needs --seeds");
  shell.expect_refusal(kRegress + "--seeds 9-1", "--seeds: ");
  shell.expect_refusal(kRegress + "--seeds ,", "no seed");
  shell.expect_refusal(kRegress + "--seeds 1 --jobs 0", "--jobs");
  shell.expect_refusal(kRegress + "--seeds 1-2 --wave w.fst", "one seed's");
}

TEST_CASE("merge refuses shards that overlap or are damaged, and keeps the old report",
          "[verilator]") {
  const Terminal shell;
  write_shard(shell, "a.json", "1-10");
  write_shard(shell, "b.json", "10-20");
  shell.write("cut.json", shell.read("a.json").substr(0, 60));
  shell.write("other.json", "{\"tests\": 3}");
  shell.write("plain.json", to_json({}));
  shell.write("sum.json", "old");
  const std::string merge = "veriflash merge --report sum.json a.json ";
  shell.expect_refusal(merge + "b.json", "b.json: the seeds 10 of PART are already counted");
  shell.expect_refusal(merge + "cut.json", "cut.json");
  shell.expect_refusal(merge + "other.json", "other.json");
  shell.expect_refusal(merge + "lost.json", "lost.json");
  shell.expect_refusal(merge + "plain.json ./plain.json", "given twice");
  shell.expect_refusal(merge + "sum.json", "would overwrite");
  CHECK(shell.read("sum.json") == "old");
}

TEST_CASE("merge --seeds shows a shard that left no report", "[verilator]") {
  const Terminal shell;
  write_shard(shell, "a.json", "1-10");
  write_shard(shell, "c.json", "21-30");
  CHECK_THAT(shell.expect(0, "veriflash merge a.json c.json"), contains("seeds 1-10,21-30"));
  CHECK_THAT(shell.expect(1, "veriflash merge a.json c.json --seeds 1-40"),
             contains("Missing seeds: 11-20,31-40"));
}

}  // namespace
}  // namespace veriflash::test
