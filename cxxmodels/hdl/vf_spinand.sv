// A SPI NAND chip that checks its host against the datasheet.
// sio[2] is WP# and sio[3] is HOLD#.
`include "vf_macros.svh"

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module vf_spinand #(
    parameter PART = "",
    parameter IMAGE = "",
    parameter OPTIONS = ""
) (
    input wire vcc,
    input wire cs_n,
    input wire sclk,
    inout wire [3:0] sio
);
  `VF_TIME_UNITS

  /* verilator tracing_off */
  localparam VfFamily = "spinand";
  localparam bit VfSplit = 0;
  localparam int VfLanes = 4;
  wire vf_a = 0;
  wire [2:0] vf_control = {sclk, cs_n, vcc};
  wire [VfLanes-1:0] vf_bus = sio;
  wire [VfLanes-1:0] vf_host_oe = 0;

  `include "vf_shell.svh"

  `VF_DRIVE(sio)
endmodule
/* verilator lint_restore */
