// vf_nand for designs without tristates. With the host's enable in view it sees every contention.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_nand_split #(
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
    input wire [IO_WIDTH-1:0] io_i,
    input wire [IO_WIDTH-1:0] io_host_oe,
    output wire [IO_WIDTH-1:0] io_o,
    output wire [IO_WIDTH-1:0] io_oe,
    output wire rb_n
);
  `VF_TIME_UNITS

  /* verilator lint_off UNUSEDSIGNAL */
  wire [IO_WIDTH-1:0] io;  // The resolved bus, for waves

  /* verilator tracing_off */
  localparam VfFamily = "nand";
  localparam bit VfSplit = 1;
  localparam int VfLanes = IO_WIDTH;
  wire vf_a = 0;
  wire [7:0] vf_control = {pt, wp_n, re_n, we_n, ale, cle, ce_n, vcc};
  wire [VfLanes-1:0] vf_bus = io_i;
  wire [VfLanes-1:0] vf_host_oe = io_host_oe;

  `include "vf_shell.svh"

  assign io_o = vf_drive;
  assign io_oe = vf_oe;
  assign rb_n = vf_ready;
  `VF_RESOLVE(io, io_i, io_host_oe)
endmodule
/* verilator lint_restore */
