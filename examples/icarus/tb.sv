// Reads a NOR chip's first word, too early and then in time. Four-state simulators show X.
`timescale 1ns / 1ps
module tb;
  logic ce_n = 1;
  wire [15:0] dq;
  tri1 ry_by_n;

  vf_nor #(.PART("MX29GL512FH-10Q"), .OPTIONS("power_up=done")) flash (
      .vcc(1'b1), .ce_n, .oe_n(ce_n), .we_n(1'b1), .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1),
      .acc_hv(1'b0), .a9_hv(1'b0), .a(25'd0), .dq, .ry_by_n);

  initial begin
    #100 $display("deselected: %h, ready: %b", dq, ry_by_n);
    ce_n = 0;
    #99 $display("after 99 ns: %h", dq);
    #2 $display("after 101 ns: %h", dq);
    $finish;
  end
endmodule
