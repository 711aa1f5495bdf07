// The rule of every AXI channel and of AXI4-Stream: VALID is low after reset, and once high it
// stays high, with an unchanged payload, until READY.
//
// ASSUME = 1 for a channel that the design receives, 0 for one that it drives. While excuse_i is
// high (a flush) the offer may be taken back at the next edge.
`default_nettype none

module vf_channel_props #(
    parameter WIDTH  = 8,
    parameter ASSUME = 0
) (
    input wire             clk_i,
    input wire             rst_ni,
    input wire             excuse_i,
    input wire             valid_i,
    input wire             ready_i,
    input wire [WIDTH-1:0] payload_i
);

  reg was_reset_q = 1'b0;
  reg waiting_q = 1'b0;
  reg [WIDTH-1:0] payload_q;

  always @(posedge clk_i) begin
    was_reset_q <= !rst_ni;
    waiting_q   <= rst_ni && !excuse_i && valid_i && !ready_i;
    payload_q   <= payload_i;
  end

  wire quiet_after_reset = !was_reset_q || !valid_i;
  wire held = !waiting_q || (valid_i && payload_i == payload_q);

  always @* begin
    if (ASSUME) assume (quiet_after_reset && held);
    else assert (quiet_after_reset && held);
  end

endmodule

`default_nettype wire
