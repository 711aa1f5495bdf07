// Holds what the PHY has sampled, which cannot wait, and hands it on a byte at a time.
//
// Promises: room_o is high only if the buffer was less than half full a clock ago. A wide word
// gives its low byte first, and its last_i goes with the high one.
`default_nettype none

module vf_onfi_read_buffer #(
    parameter IO_WIDTH   = 8,
    parameter DEPTH_LOG2 = 8
) (
    input wire clk_i,
    input wire rst_ni,
    input wire clear_i,

    input  wire [IO_WIDTH-1:0] data_i,
    input  wire                wide_i,
    input  wire                ecc_i,
    input  wire                last_i,
    input  wire                valid_i,
    output reg                 room_o,
    output wire                empty_o,

    output wire [7:0] data_o,
    output wire       ecc_o,
    output wire       last_o,
    output wire       valid_o,
    input  wire       ready_i
);

  wire [IO_WIDTH-1:0] word;
  wire wide, last;
  wire [DEPTH_LOG2:0] level;
  wire unused_ready;
  reg high_q;

  wire word_ends = IO_WIDTH == 8 || !wide || high_q;

  vf_fifo #(
      .WIDTH     (IO_WIDTH + 3),
      .DEPTH_LOG2(DEPTH_LOG2)
  ) fifo (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (clear_i),
      .in_data_i  ({wide_i, ecc_i, last_i, data_i}),
      .in_valid_i (valid_i),
      .in_ready_o (unused_ready),
      .out_data_o ({wide, ecc_o, last, word}),
      .out_valid_o(valid_o),
      .out_ready_i(ready_i && word_ends),
      .level_o    (level)
  );

  assign data_o  = high_q ? word[IO_WIDTH-1-:8] : word[7:0];
  assign last_o  = last && word_ends;
  assign empty_o = level == 0;

  always @(posedge clk_i) begin
    room_o <= level[DEPTH_LOG2-:2] == 2'd0;
    if (!rst_ni || clear_i) high_q <= 1'b0;
    else if (valid_o && ready_i) high_q <= !word_ends;
  end

endmodule

`default_nettype wire
