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

  assign pad_io = oe_i ? out_i : {IO_WIDTH{1'bz}};
  assign in_o   = pad_io;

endmodule

`default_nettype wire
