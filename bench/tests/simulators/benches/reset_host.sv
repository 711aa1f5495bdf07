// A clocked host that sends FFh (reset), with WE# low for five clocks. WE# rises at the 20th.
`timescale 1ns / 1ps
module reset_host (
    input  wire clk,
    output wire rb_n,
    output int  errors
);
  int n  /*verilator public_flat_rd*/;
  always @(posedge clk) n <= n + 1;

  wire [7:0] unused_io, unused_oe;
  vf_nand_split #(.PART("MX30LF1G18AC"), .OPTIONS("power_up=done")) flash (
      .vcc(1'b1), .ce_n(n < 10 || n > 30), .cle(n >= 12 && n < 24), .ale(1'b0),
      .we_n(!(n >= 15 && n < 20)), .re_n(1'b1), .wp_n(1'b1), .pt(1'b0), .io_i(8'hFF),
      .io_host_oe({8{n < 24}}), .io_o(unused_io), .io_oe(unused_oe), .rb_n);
  assign errors = flash.error_count;
endmodule
