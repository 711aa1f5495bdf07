// Collects the stream's bytes as bus words, low byte first, until a buffer program needs them.
//
// The chip can serve no read once a buffer program has begun. Having all the data here first means
// that the stream may stall, or may itself be fed from the window, without holding the chip.
`default_nettype none

module vf_nor_queue (
    input wire clk_i,
    input wire rst_ni,
    input wire flush_i,
    input wire byte_mode_i,

    input  wire [7:0] s_axis_tdata_i,
    input  wire       s_axis_tvalid_i,
    output wire       s_axis_tready_o,

    input  wire [ 6:0] count_i,
    output reg         enough_o,  // More than count_i words were here a clock ago.
    output wire [ 7:0] level_o,
    output wire [15:0] data_o,
    input  wire        pop_i
);

  reg [7:0] low_byte_q;
  reg half_q;  // low_byte_q waits for its high byte.
  wire unused_valid;

  wire taken = s_axis_tvalid_i && s_axis_tready_o;

  always @(posedge clk_i) begin
    if (taken) low_byte_q <= s_axis_tdata_i;
    if (!rst_ni || flush_i) half_q <= 1'b0;
    else if (taken) half_q <= !half_q && !byte_mode_i;
    enough_o <= level_o > {1'b0, count_i};
  end

  vf_fifo #(
      .WIDTH     (16),
      .DEPTH_LOG2(7)
  ) fifo (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (flush_i),
      .in_data_i  ({s_axis_tdata_i, byte_mode_i ? s_axis_tdata_i : low_byte_q}),
      .in_valid_i (s_axis_tvalid_i && (half_q || byte_mode_i)),
      .in_ready_o (s_axis_tready_o),
      .out_data_o (data_o),
      .out_valid_o(unused_valid),
      .out_ready_i(pop_i),
      .level_o    (level_o)
  );

endmodule

`default_nettype wire
