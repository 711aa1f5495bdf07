// Where in simulated time, and in which delta cycle, a shell changes its outputs.
#include "core/text.hpp"
#include "simulators/simulator.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

using Lines = std::vector<std::string>;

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

TEST_CASE("with a hold time of 0, the edge that ends the data still samples it") {
  const Simulator simulator(GENERATE(Simulator::Tool::verilator, Simulator::Tool::icarus),
                            kEdgeBench);
  CHECK(simulator.run("").lines("> ") == Lines{"> ffff ffff 0"});
}

}  // namespace veriflash::test
