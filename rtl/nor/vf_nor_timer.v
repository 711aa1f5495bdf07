// The sequencer's two clocks, both counting microseconds.
//
// The gap timer holds gap_us_i while gap_load_i is high. gap_over_o rises more than that many
// microseconds later, and at most one more.
//
// The timeout runs from the end of restart_i, and stands still during pause_i. poll_o pulses after
// each sixteenth of 2**timeout_log2_i microseconds, and expired_o rises with the last of these.
`default_nettype none

module vf_nor_timer (
    input wire clk_i,
    input wire rst_ni,

    input wire [9:0] time_base_i,  // Clocks in a microsecond, less one.

    input  wire        gap_load_i,
    input  wire [11:0] gap_us_i,
    output wire        gap_over_o,

    input  wire       restart_i,
    input  wire       pause_i,
    input  wire [4:0] timeout_log2_i,
    output reg        poll_o,
    output wire       expired_o
);

  reg [ 9:0] prescaler_q;
  reg        tick_q;
  reg [12:0] gap_q;
  reg [27:0] elapsed_q;
  reg [ 4:0] polls_q;

  // The bit that flips sixteen times in a timeout is picked in two clocks, for speed.
  wire [31:0] taps = {elapsed_q, {4{elapsed_q[0]}}};
  reg  [ 3:0] group_q;
  reg         tap_q;
  wire        tap = group_q[timeout_log2_i[1:0]];

  always @(posedge clk_i) begin
    tick_q      <= prescaler_q == 10'd0;
    prescaler_q <= prescaler_q == 10'd0 ? time_base_i : prescaler_q - 10'd1;
    if (!rst_ni) prescaler_q <= 10'd0;

    if (gap_load_i) gap_q <= {1'b0, gap_us_i};
    else if (tick_q && !gap_over_o) gap_q <= gap_q - 13'd1;

    if (restart_i) begin
      elapsed_q <= 28'd0;
      group_q   <= 4'd0;
      tap_q     <= 1'b0;
      poll_o    <= 1'b0;
      polls_q   <= 5'd0;
    end else begin
      if (tick_q && !pause_i) elapsed_q <= elapsed_q + 28'd1;
      group_q <= taps[{timeout_log2_i[4:2], 2'b00}+:4];
      tap_q   <= tap;
      poll_o  <= tap != tap_q;
      if (poll_o && !expired_o) polls_q <= polls_q + 5'd1;
    end
  end

  assign gap_over_o = gap_q[12];
  assign expired_o  = polls_q[4];

endmodule

`default_nettype wire
