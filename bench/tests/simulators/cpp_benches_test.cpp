// However a C++ bench is built, the chip works or says why not. The benches are in benches/.
//
// On an idle MX30LF1G18AC, R/B# falls tWB (100 ns) after FFh and stays low for tRST (5 us).
#include <cstdlib>
#include <set>

#include "core/text.hpp"
#include "report/report.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"
#include "support/vectors.hpp"

namespace veriflash::test {
namespace {

const std::string kCleanReset = "> busy 5000 ns, 0 errors";

Simulator reset_host(const std::string& bench, const std::string& flags = "") {
  const std::string folder = source_path("bench/tests/simulators/benches");
  const auto text = [&](const std::string& name) {
    return read_file(folder + "/" + name, 1 << 20);
  };
  return {Simulator::Tool::verilator, text("reset_host.sv"),
          format("--prefix Vtb -o Vtb -CFLAGS -I{} {}", folder, flags), text(bench)};
}

const Simulator& lifetimes() {
  static const Simulator simulator = reset_host("lifetimes.cpp");
  return simulator;
}

const Simulator& timed_loop() {
  static const Simulator simulator = reset_host("timed_loop.cpp", "--timing");
  return simulator;
}

std::vector<DeviceReport> devices_in(const Simulator& simulator, const std::string& file) {
  return from_json(simulator.files().read(file), file).devices;
}

void check_threads(const Simulator& simulator) {
  const Transcript run = simulator.run("threads +veriflash+report=r.json +veriflash+log=ops.log");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines(20, kCleanReset));
  std::set<std::string> names;
  const std::string log = simulator.files().read("ops.log");
  for (const DeviceReport& device : devices_in(simulator, "r.json")) {
    names.insert(device.instance);
    CHECK_THAT(log, contains(" " + device.instance + "\n"));
  }
  CHECK(names.size() == 20);

  const Transcript handed = simulator.run("handed-over");
  INFO(handed.text);
  CHECK(handed.status == 0);
  CHECK(handed.lines("> ") == Lines(4, kCleanReset));
}

}  // namespace

TEST_CASE("designs that follow each other add up in one report and one log, under distinct names") {
  const std::string way = GENERATE("final", "no-final");
  const Transcript run = lifetimes().run(way + " +veriflash+report=r.json +veriflash+log=ops.log");
  INFO(run.text);
  CHECK(run.status == 1);
  const Lines lines = run.lines("> ");
  REQUIRE(lines.size() == 6);
  CHECK(lines[0] == kCleanReset);
  CHECK(lines[4] == kCleanReset);
  CHECK(run.lines("> found") == Lines{"> found 0", "> found 1", "> found 0"});

  const auto devices = devices_in(lifetimes(), "r.json");
  const Lines names{"reset_host.flash", "reset_host.flash#2", "reset_host.flash#3"};
  REQUIRE(devices.size() == 3);
  const Transcript log{0, lifetimes().files().read("ops.log")};
  CHECK(log.lines("# veriflash").size() == 1);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(devices[i].instance == names[i]);
    CHECK(devices[i].failed == (i == 1));
    CHECK(run.lines(format("veriflash: {}: MX30LF1G18AC: ", names[i])).size() == 1);
    CHECK_THAT(log.text, contains(" " + names[i] + "\n"));
  }
  CHECK(lines[2] == format("> busy 5000 ns, {} errors", devices[1].errors()));
}

TEST_CASE("a design that is dropped while its chip is busy leaves the next one alone") {
  const Transcript run = lifetimes().run("dropped-while-busy");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{kCleanReset});
  CHECK(run.lines("veriflash: ").size() == 2);
}

TEST_CASE(
    "a design that is never destroyed gets its verdict at exit, and one never run gets none") {
  const Transcript kept = lifetimes().run("never-destroyed");
  CHECK(kept.status == 1);
  CHECK(kept.lines("veriflash: reset_host.flash: MX30LF1G18AC: ").size() == 1);
  const Transcript unused = lifetimes().run("never-evaluated");
  CHECK(unused.status == 0);
  CHECK(unused.text.empty());
}

TEST_CASE("two contexts side by side each have their own time and their own chip") {
  const Transcript run = lifetimes().run("side-by-side");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{kCleanReset, kCleanReset, "> FF 5A",
                                 "> more than one shell is named 'flash'; there are "
                                 "reset_host.flash, reset_host.flash#2"});
}

TEST_CASE("each context's plusargs go to its own chips") {
  const Transcript run = lifetimes().run("own-plusargs");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{"> busy 10000 ns, 0 errors", "> busy 2500 ns, 0 errors"});
}

TEST_CASE("on_error=stop ends the design that has the error, and not its neighbour") {
  CHECK(lifetimes().run("one-stops +veriflash+on_error=stop").lines("> finished") ==
        Lines{"> finished 1 0"});
}

TEST_CASE("a shell leaves the C++ names of the signals around it as they are") {
  CHECK(lifetimes().run("own-signal").lines("> ") == Lines{"> 10 clocks"});
}

TEST_CASE("find_chip gives the last design's chip, also if another thread ran it") {
  CHECK(lifetimes().run("asked-after-join").lines("> ") == Lines{"> found 1"});
}

TEST_CASE("at exit, a chip that another thread still runs is left alone, and is named") {
  const Transcript run = lifetimes().run("exit-beside-a-thread");
  INFO(run.text);
  CHECK(run.lines("veriflash: reset_host.flash#2: MX30LF1G18AC: no findings").size() == 1);
  CHECK(run.lines("veriflash: reset_host.flash: ").empty());
  CHECK_THAT(run.text, contains("while other threads run reset_host.flash;"));
}

TEST_CASE("each thread runs designs of its own, or those that it was handed") {
  check_threads(lifetimes());
}

TEST_CASE("ThreadSanitizer finds no race between such threads") {
  Simulator simulator = reset_host(
      "lifetimes.cpp",
      format("-CFLAGS '-fsanitize=thread -g1' -LDFLAGS '-fsanitize=thread {1}' -MAKEFLAGS "
             "'CXX={0} LINK={0}'",
             VF_COMPILER, VF_TSAN_LIBRARY));
  // Older sanitizers cannot cope with the widest randomisation of addresses.
  simulator.run_with(
      format("env TSAN_OPTIONS=suppressions={} $(setarch -R true && echo setarch -R)",
             source_path("bench/tests/simulators/benches/verilator.supp")));
  check_threads(simulator);
}

TEST_CASE("bad input on one thread ends the run with status 2, whatever the others do") {
  const Transcript run = lifetimes().run("threads +veriflash+flush.busy=max");
  CHECK(run.status == 2);
  CHECK_THAT(run.text, contains("no shell is named 'flush'"));
}

TEST_CASE("a loop that never calls sync is told so once, while it runs if it runs long enough") {
  const std::string way = GENERATE("never-synced", "synced-then-not", "never-synced-briefly");
  const Transcript run = lifetimes().run(way);
  INFO(run.text);
  const Lines hints = run.lines("veriflash: hint: ");
  REQUIRE(hints.size() == 1);
  CHECK_THAT(hints[0], contains("veriflash::sync()") && contains("--timing"));
  CHECK((run.text.find(hints[0]) < run.text.find("> loop over")) == !way.ends_with("briefly"));
}

TEST_CASE("a chip whose pins change after final says so once") {
  const Lines hints = lifetimes().run("after-final").lines("veriflash: hint: ");
  REQUIRE(hints.size() == 1);
  CHECK_THAT(hints[0], contains("after final()"));
}

TEST_CASE("a design that is restored from a checkpoint is refused, with a pointer to save_state") {
  const Simulator simulator = reset_host("checkpoint.cpp", "--savable");
  const Transcript saved = simulator.run("run save run");
  CHECK(saved.status == 0);
  CHECK(saved.lines("> ") == Lines{"> busy 5000 ns, 0 errors"});
  for (const char* steps : {"restore run", "run restore run", "restore", "run save run restore run",
                            "run save new restore run", "run save final new restore run"}) {
    simulator.files().write("chip.state", "precious");
    const bool one_design = !std::string_view(steps).ends_with("new restore run");
    const Transcript run =
        simulator.run(format("{} {}", steps, one_design ? "+veriflash+save_state=chip.state" : ""));
    INFO(steps << "\n" << run.text);
    CHECK(run.status == 2);
    CHECK_THAT(run.text, contains("checkpoint") && contains("save_state"));
    CHECK(simulator.files().read("chip.state") == "precious");
  }
}

// With a clock of 14 ns that first rises at 7 ns, WE# rises at 273 ns.
TEST_CASE("with --timing the first eval may come at any time") {
  const Transcript run = timed_loop().run(GENERATE("0", "1", "5000", "1000000000001"));
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{"> 0 at 373 ns", "> 1 at 5373 ns"});
}

// The bench prints thousands of ticks. WE# rises at tick 273000.
TEST_CASE("timers follow a precision that the bench sets while it runs") {
  const Transcript run = timed_loop().run("0 precision");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{"> 0 at 273 ns", "> 1 at 278 ns"});
}

TEST_CASE("a --timing loop that skips the chip's time slots is told what it lacks") {
  const Transcript run = timed_loop().run("0 skip");
  INFO(run.text);
  CHECK(run.status != 0);
  const Lines hints = run.lines("veriflash: hint: ");
  REQUIRE(hints.size() == 1);
  CHECK_THAT(hints[0], contains("nextTimeSlot()"));
}

TEST_CASE("a design that Verilator spreads over threads gives the same times") {
  const Simulator simulator =
      reset_host("timed_loop.cpp", "--timing --threads 2 -Wno-UNOPTTHREADS");
  const Transcript run = simulator.run("0");
  INFO(run.text);
  CHECK(run.status == 0);
  CHECK(run.lines("> ") == Lines{"> 0 at 373 ns", "> 1 at 5373 ns"});
}

// The clock first rises at 1 ns, so WE# rises at 191 ns.
TEST_CASE("a SystemC design gives the same times, and its errors set the exit status") {
  // Debian's Verilator knows these, and one from elsewhere may not.
  setenv("SYSTEMC_INCLUDE", "/usr/include", 0);
  setenv("SYSTEMC_LIBDIR", "/usr/lib", 0);
  const Simulator simulator = reset_host("systemc.cpp", "--sc --timing");
  const Transcript clean = simulator.run("10");
  INFO(clean.text);
  CHECK(clean.status == 0);
  CHECK(clean.lines("> ") == Lines{"> 0 at 291 ns", "> 1 at 5291 ns", "> 0 errors"});
  const Transcript fast = simulator.run("1.998");  // WE# is low for 9.99 ns
  INFO(fast.text);
  CHECK(fast.status == 1);
  CHECK(fast.lines("veriflash: error: top.reset_host.flash: 38.962 ns: tWP: ").size() == 1);
}

}  // namespace veriflash::test
