// vf_nor for designs without tristates. With the host's enable in view it sees every contention.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_nor_split #(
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
    input wire [15:0] dq_i,
    input wire [15:0] dq_host_oe,
    output wire [15:0] dq_o,
    output wire [15:0] dq_oe,
    output wire ry_by_n
);
  `VF_TIME_UNITS

  /* verilator lint_off UNUSEDSIGNAL */
  wire [15:0] dq;  // The resolved bus, for waves

  /* verilator tracing_off */
  localparam VfFamily = "nor";
  localparam bit VfSplit = 1;
  localparam int VfLanes = 16;
  wire [24:0] vf_a = a;
  wire [8:0] vf_control = {a9_hv, acc_hv, byte_n, wp_n, reset_n, we_n, oe_n, ce_n, vcc};
  wire [VfLanes-1:0] vf_bus = dq_i;
  wire [VfLanes-1:0] vf_host_oe = dq_host_oe;

  `include "vf_shell.svh"

  assign dq_o = vf_drive;
  assign dq_oe = vf_oe;
  assign ry_by_n = vf_ready;
  `VF_RESOLVE(dq, dq_i, dq_host_oe)
endmodule
/* verilator lint_restore */
