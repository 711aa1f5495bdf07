// The tristate drivers of the data bus. Every other pin of vf_nor_ctrl goes straight to the chip;
// RY/BY# is open drain and needs a pull-up.
`default_nettype none

module vf_nor_pads (
    input  wire [15:0] dq_i,     // From the controller's nor_dq_o.
    input  wire [15:0] dq_oe_i,
    output wire [15:0] dq_o,     // To the controller's nor_dq_i.
    inout  wire [15:0] dq_io
);

  genvar line;
  generate
    for (line = 0; line < 16; line = line + 1) begin : g_line
      bufif1 driver (dq_io[line], dq_i[line], dq_oe_i[line]);
    end
  endgenerate

  assign dq_o = dq_io;

endmodule

`default_nettype wire
