// The tristate I/O bus of vf_onfi_ctrl. Its other pins need no pad logic; R/B# needs a pull-up.
`default_nettype none

module vf_onfi_pads #(
    parameter IO_WIDTH = 8
) (
    input  wire [IO_WIDTH-1:0] out_i,  // From nand_io_o.
    input  wire                oe_i,   // From nand_io_oe_o.
    output wire [IO_WIDTH-1:0] in_o,   // To nand_io_i.
    inout  wire [IO_WIDTH-1:0] pad_io
);

  genvar lane;
  generate
    for (lane = 0; lane < IO_WIDTH; lane = lane + 1) begin : g_lane
      bufif1 driver (pad_io[lane], out_i[lane], oe_i);
    end
  endgenerate

  assign in_o = pad_io;

endmodule

`default_nettype wire
