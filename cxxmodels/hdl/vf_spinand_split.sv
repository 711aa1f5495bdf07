// vf_spinand for designs without tristates. With the host's enable in view it sees every contention.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_spinand_split #(
    parameter PART = "",
    parameter IMAGE = "",
    parameter OPTIONS = ""
) (
    input wire vcc,
    input wire cs_n,
    input wire sclk,
    input wire [3:0] sio_i,
    input wire [3:0] sio_host_oe,
    output wire [3:0] sio_o,
    output wire [3:0] sio_oe
);
  `VF_TIME_UNITS

  /* verilator lint_off UNUSEDSIGNAL */
  wire [3:0] sio;  // The resolved bus, for waves

  /* verilator tracing_off */
  localparam VfFamily = "spinand";
  localparam bit VfSplit = 1;
  localparam int VfLanes = 4;
  wire vf_a = 0;
  wire [2:0] vf_control = {sclk, cs_n, vcc};
  wire [VfLanes-1:0] vf_bus = sio_i;
  wire [VfLanes-1:0] vf_host_oe = sio_host_oe;

  `include "vf_shell.svh"

  assign sio_o = vf_drive;
  assign sio_oe = vf_oe;
  `VF_RESOLVE(sio, sio_i, sio_host_oe)
endmodule
/* verilator lint_restore */
