// Joins vf_qspi_ctrl to a chip's pins: vf_qspi_ddr, which describes the ports, and the tristates.
`default_nettype none

module vf_qspi_pads (
    input wire clk_i,
    input wire clk90_i,

    input  wire       cs_n_i,
    input  wire [1:0] sclk_i,
    input  wire [3:0] sio_i,
    input  wire [3:0] sio_oe_i,
    input  wire [1:0] phase_i,
    output wire [3:0] sio_o,

    output wire       pin_cs_n_o,
    output wire       pin_sclk_o,
    inout  wire [3:0] pin_sio_io
);

  wire [3:0] level;
  wire [3:0] enable;

  vf_qspi_ddr ddr (
      .clk_i       (clk_i),
      .clk90_i     (clk90_i),
      .cs_n_i      (cs_n_i),
      .sclk_i      (sclk_i),
      .sio_i       (sio_i),
      .sio_oe_i    (sio_oe_i),
      .phase_i     (phase_i),
      .sio_o       (sio_o),
      .pin_cs_n_o  (pin_cs_n_o),
      .pin_sclk_o  (pin_sclk_o),
      .pin_sio_o   (level),
      .pin_sio_oe_o(enable),
      .pin_sio_i   (pin_sio_io)
  );

  genvar lane;
  generate
    for (lane = 0; lane < 4; lane = lane + 1) begin : g_lane
      bufif1 driver (pin_sio_io[lane], level[lane], enable[lane]);
    end
  endgenerate

endmodule

`default_nettype wire
