// A parallel NOR chip that checks its host against the datasheet. ry_by_n is open drain.
// In byte mode dq[15] is A-1. acc_hv and a9_hv stand for a high voltage on WP#/ACC and on A9.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_nor #(
    parameter PART = "",
    parameter IMAGE = "",
    parameter OPTIONS = ""
) (
    input wire vcc,
    input wire ce_n,
    input wire oe_n,
    input wire we_n,
    input wire reset_n,
    input wire wp_n,
    input wire byte_n,
    input wire acc_hv,
    input wire a9_hv,
    input wire [24:0] a,
    inout wire [15:0] dq,
    output wire ry_by_n
);
  `VF_TIME_UNITS

  /* verilator tracing_off */
  localparam VfFamily = "nor";
  localparam bit VfSplit = 0;
  localparam int VfLanes = 16;
  wire [24:0] vf_a = a;
  wire [8:0] vf_control = {a9_hv, acc_hv, byte_n, wp_n, reset_n, we_n, oe_n, ce_n, vcc};
  wire [VfLanes-1:0] vf_bus = dq;
  wire [VfLanes-1:0] vf_host_oe = 0;

  `include "vf_shell.svh"

  `VF_DRIVE(dq)
  assign ry_by_n = vf_ready ? 1'bz : 1'b0;
endmodule
/* verilator lint_restore */
