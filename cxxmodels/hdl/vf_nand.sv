// A parallel NAND chip that checks its host against the datasheet. rb_n is open drain.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_nand #(
    parameter int IO_WIDTH = 8,
    parameter PART = "",
    parameter IMAGE = "",
    parameter OPTIONS = ""
) (
    input wire vcc,
    input wire ce_n,
    input wire cle,
    input wire ale,
    input wire we_n,
    input wire re_n,
    input wire wp_n,
    input wire pt,
    inout wire [IO_WIDTH-1:0] io,
    output wire rb_n
);
  `VF_TIME_UNITS

  /* verilator tracing_off */
  localparam VfFamily = "nand";
  localparam bit VfSplit = 0;
  localparam int VfLanes = IO_WIDTH;
  wire vf_a = 0;
  wire [7:0] vf_control = {pt, wp_n, re_n, we_n, ale, cle, ce_n, vcc};
  wire [VfLanes-1:0] vf_bus = io;
  wire [VfLanes-1:0] vf_host_oe = 0;

  `include "vf_shell.svh"

  `VF_DRIVE(io)
  assign rb_n = vf_ready ? 1'bz : 1'b0;
endmodule
/* verilator lint_restore */
