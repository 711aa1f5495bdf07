// Where in simulated time, and in which delta cycle, a shell changes its outputs.
#include "core/text.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

/// The confirm is latched at 340 ns.
constexpr const char* kEraseBench = R"(
  module tb;
    logic ce_n = 1, cle = 0, ale = 0, we_n = 1;
    logic [7:0] out = 0;
    wire [7:0] io = out;
    tri1 rb_n;
    vf_nand #(.PART("MX30LF1G18AC"), .OPTIONS("power_up=done")) flash (
        .vcc(1'b1), .ce_n, .cle, .ale, .we_n, .re_n(1'b1), .wp_n(1'b1), .pt(1'b0), .io, .rb_n);
    task write(logic command, logic [7:0] value);
      {cle, ale, out, we_n} = {command, !command, value, 1'b0};
      #20 we_n = 1;
      #20;
    endtask
    initial begin
      #100 ce_n = 0;
      #100 write(1, 'h60);
      write(0, 0);
      write(0, 0);
      write(1, 'hD0);
      #200 wait (rb_n);
      $display("> ready at %.3f", $realtime);
      $finish;
    end
  endmodule)";

/// Takes erased data with the very edge of OE# that ends it.
constexpr const char* kEdgeBench = R"(`timescale 1ns/1ps
  module tb;
    logic oe_n = 1;
    logic [15:0] blocking, non_blocking;
    wire [15:0] dq;
    tri1 ry_by_n;
    vf_nor #(.PART("MX29GL512F"), .OPTIONS("power_up=done")) flash (
        .vcc(1'b1), .ce_n(1'b0), .oe_n, .we_n(1'b1), .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1),
        .acc_hv(1'b0), .a9_hv(1'b0), .a(25'd0), .dq, .ry_by_n);
    always @(posedge oe_n) blocking = dq;
    always @(posedge oe_n) non_blocking <= dq;
    initial begin
      #100 oe_n = 0;
      #100 oe_n = 1;
      #0.001 $display("> %h %h %0d", blocking, non_blocking, dq === 'hFFFF);
      $finish;
    end
  endmodule)";

/// The same with OE# from a flop. `good` counts the words that were valid.
constexpr const char* kFlopBench = R"(`timescale 1ns/1ps
  module tb(input clk, output int good);
    logic oe_n = 1;
    wire [15:0] dq;
    vf_nor_split #(.PART("MX29GL512F"), .OPTIONS("power_up=done")) flash (
        .vcc(1'b1), .ce_n(1'b0), .oe_n, .we_n(1'b1), .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1),
        .acc_hv(1'b0), .a9_hv(1'b0), .a(25'd0), .dq_i(16'd0), .dq_host_oe(16'd0), .dq_o(dq),
        .dq_oe(), .ry_by_n());
    initial good = 0;
    always @(posedge clk) oe_n <= !oe_n;
    always @(posedge oe_n) if (dq == 'hFFFF) good <= good + 1;
  endmodule)";

/// The same with OE# from C++.
constexpr const char* kPortBench = R"(`timescale 1ns/1ps
  module tb(input oe_n, output logic [15:0] taken);
    wire [15:0] dq;
    vf_nor_split #(.PART("MX29GL512F"), .OPTIONS("power_up=done")) flash (
        .vcc(1'b1), .ce_n(1'b0), .oe_n, .we_n(1'b1), .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1),
        .acc_hv(1'b0), .a9_hv(1'b0), .a(25'd0), .dq_i(16'd0), .dq_host_oe(16'd0), .dq_o(dq),
        .dq_oe(), .ry_by_n());
    always @(posedge oe_n) taken <= dq;
  endmodule)";

/// A shell has no timescale of its own, and so takes the one before it.
std::string with_the_shell_in(const std::string& timescale) {
  return format("`timescale {}\n`include \"vf_nand.sv\"\n`timescale 1ns/1ps\n{}", timescale,
                kEraseBench);
}

}  // namespace

TEST_CASE("a long busy time ends on time, also between two of the testbench's time units") {
  const auto tool = GENERATE(Simulator::Tool::verilator, Simulator::Tool::icarus);
  const std::string precision = GENERATE("1ps", "1fs");
  const Simulator simulator(tool, format("`timescale 1ns/{}\n{}", precision, kEraseBench));
  // tWB is 100 ns, and tERASE 1 ms.
  for (const auto& [scale, ns] : {std::pair{"2", "2000440.000"},
                                  {"2.0000003", "2000440.300"},
                                  {"2.0000007", "2000440.700"}}) {
    const Transcript run = simulator.run(format("+veriflash+busy_scale={}", scale));
    INFO(precision << "\n" << run.text);
    CHECK(run.lines("> ") == Lines{format("> ready at {}", ns)});
  }
}

TEST_CASE("outputs are on time when the shell inherits another time unit than the top's") {
  const auto tool = GENERATE(Simulator::Tool::verilator, Simulator::Tool::icarus);
  const std::string other = GENERATE("1us/1ns", "1ps/1ps");
  const Simulator simulator(tool, with_the_shell_in(other));
  // tWB is 100 ns, and tERASE 1 ms.
  CHECK(simulator.run("").lines("> ") == Lines{"> ready at 1000440.000"});
}

TEST_CASE("flattened, such a design is on time too, or says why not") {
  const Simulator simulator(Simulator::Tool::verilator, with_the_shell_in("1ps/1ps"), "--flatten");
  const Transcript run = simulator.run("");
  INFO(run.text);
  const bool on_time =
      run.lines("> ") == Lines{"> ready at 1000440.000"};  // From Verilator 5.022 on
  CHECK(on_time != (run.text.find("give all modules one time unit") != std::string::npos));
}

TEST_CASE("a testbench may have delays that are no constants") {
  const Simulator simulator(Simulator::Tool::verilator, R"(`timescale 1ns/1ps
    module tb;
      tri1 [3:0] sio;
      real pause = 1;
      vf_spinand #(.PART("MX35UF1GE4AC")) flash (.vcc(1'b1), .cs_n(1'b1), .sclk(1'b0), .sio);
      initial begin
        if ($value$plusargs("pause=%f", pause)) #(pause) $display("> %.3f", $realtime);
        $finish;
      end
    endmodule)");
  CHECK(simulator.run("+pause=2.5").lines("> ") == Lines{"> 2.500"});
}

TEST_CASE("with a hold time of 0, the edge that ends the data still samples it") {
  const Simulator simulator(GENERATE(Simulator::Tool::verilator, Simulator::Tool::icarus),
                            kEdgeBench);
  CHECK(simulator.run("").lines("> ") == Lines{"> ffff ffff 0"});
}

TEST_CASE("that edge samples the data in a traced design too, which wakes the shell more often") {
  const Simulator simulator(Simulator::Tool::verilator, kFlopBench, "--trace", R"(
    #include <veriflash/simulation.hpp>
    #include "Vtb.h"
    int main() {
      VerilatedContext context;
      context.traceEverOn(true);
      Vtb top(&context);
      for (int half = 0; half <= 40; ++half, context.timeInc(20000)) {
        top.clk = half % 2;
        veriflash::sync();
        top.eval();
      }
      printf("> %d\n", top.good);
      top.final();
    })");
  // Of ten reads, the first ends before Taa.
  CHECK(simulator.run("").lines("> ") == Lines{"> 9"});
}

TEST_CASE("that edge samples the data also when it comes from C++ just as a timer ends") {
  const Simulator simulator(Simulator::Tool::verilator, kPortBench, "--timing", R"(
    #include "Vtb.h"
    int main() {
      VerilatedContext context;
      Vtb top(&context);
      const auto hold = [&](int level, uint64_t ps) {
        const uint64_t end = context.time() + ps;
        top.oe_n = level;
        for (top.eval(); top.eventsPending() && top.nextTimeSlot() < end; top.eval()) {
          context.time(top.nextTimeSlot());
        }
        context.time(end);
      };
      hold(1, 200000);
      for (const uint64_t low : {24999, 25000, 25001}) {  // Toe is 25 ns
        hold(0, low);
        hold(1, 200000);
        printf("> %04x\n", top.taken);
      }
      top.final();
    })");
  CHECK(simulator.run("").lines("> ") == Lines{"> 0000", "> ffff", "> ffff"});
}

TEST_CASE("sync leaves an idle design alone that was destroyed without final") {
  const Simulator simulator(Simulator::Tool::verilator, kPortBench, "", R"(
    #include <cstring>
    #include <veriflash/simulation.hpp>
    #include "Vtb.h"
    int main() {
      alignas(VerilatedContext) static char memory[sizeof(VerilatedContext)];
      auto* context = new (memory) VerilatedContext;
      {
        Vtb top(context);
        top.oe_n = 1;
        for (int i = 0; i < 100; ++i, context->timeInc(100000)) {
          veriflash::sync();
          top.eval();
        }
      }
      context->~VerilatedContext();
      std::memset(memory, 0x55, sizeof memory);
      veriflash::sync();
      puts("> done");
    })");
  CHECK(simulator.run("").lines("> ") == Lines{"> done"});
}

TEST_CASE("the standard branch settles when the host's pins follow the chip's") {
  const Simulator simulator(Simulator::Tool::verilator, R"(`timescale 1ps/1ps
    module tb;
      logic cs_n = 1;
      wire [3:0] oe;
      vf_spinand_split #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done")) flash (
          .vcc(1'b1), .cs_n, .sclk(1'b0), .sio_i(4'hC), .sio_host_oe(4'hD & ~oe), .sio_o(),
          .sio_oe(oe));
      initial begin
        #100ns cs_n = 0;
        #100ns $display("> done");
        $finish;
      end
    endmodule)",
                            "-UVERILATOR -DVERIFLASH_DEBUG_SIGNALS");
  CHECK(simulator.run("").lines("> ") == Lines{"> done"});
}

}  // namespace veriflash::test
