// The shells' variable error_count, which testbenches and cocotb read.
#include "simulators/simulator.hpp"
#include "support/catch.hpp"

namespace veriflash::test {
namespace {

/// CS# is high for 29 ns twice, where tCS is 30 ns. No wave is dumped.
constexpr const char* kShortGapBench = R"(`timescale 1ns/1ps
  module tb;
    logic cs_n = 1;
    tri1 [3:0] sio;
    vf_spinand #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done")) flash (
        .vcc(1'b1), .cs_n, .sclk(1'b0), .sio);
    vf_spinand_split #(.PART("MX35UF1GE4AC"), .OPTIONS("power_up=done")) twin (
        .vcc(1'b1), .cs_n, .sclk(1'b0), .sio_i(4'hC), .sio_host_oe(4'hD), .sio_o(), .sio_oe());
    task show;
      $display("> %0d %0d", flash.error_count, twin.error_count);
    endtask
    initial begin
      show();
      #100 cs_n = 0;
      #100 cs_n = 1;
      #29 cs_n = 0;
      #100 cs_n = 1;
      #1 show();
      #28 cs_n = 0;
      #1000.001 show();
      $finish;
    end
  endmodule)";

}  // namespace

TEST_CASE("error_count follows by the next change of pins or within 1 us, and leaves waivers out") {
  const Simulator simulator(GENERATE(Simulator::Tool::verilator, Simulator::Tool::icarus),
                            kShortGapBench);
  CHECK(simulator.run("").lines("> ") == Lines{"> 0 0", "> 1 1", "> 2 2"});
  CHECK(simulator.run("+veriflash+on_error=continue +veriflash+twin.waive=tCS").lines("> ") ==
        Lines{"> 0 0", "> 1 0", "> 2 0"});
}

}  // namespace veriflash::test
