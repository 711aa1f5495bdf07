// The syndromes S1 to S(2 MAX_T - 1) of a step, from the difference between the parity that was
// read and the parity of the data that was read. That difference is the error pattern modulo the
// generator, so it has the same syndromes as the whole step, in 13 bytes at most.
//
// The registers form a ring, which shows the locator the syndromes that it needs in each round.
`default_nettype none

module vf_bch_syndromes #(
    parameter MAX_T = 8
) (
    input wire clk_i,

    input wire clear_i,
    input wire bit_i,        // Highest power first.
    input wire bit_valid_i,
    input wire rotate_i,

    // After r rotations entry i is S(2r + 1 - i), or of no use where that index is below 1.
    output wire [13*(MAX_T+1)-1:0] window_o
);

  `include "vf_bch_field.vh"

  localparam COUNT = 2 * MAX_T - 1;

  reg [13*COUNT-1:0] ring_q;  // Before any rotation: S1, then the others from the highest down.

  function [13*COUNT-1:0] horner_step(input [13*COUNT-1:0] ring, input coefficient);
    integer n;
    for (n = 0; n < COUNT; n = n + 1) begin
      horner_step[13*n+:13] = reduce(raise(ring[13*n+:13], (COUNT - n) % COUNT + 1))
          ^ {12'd0, coefficient};
    end
  endfunction

  always @(posedge clk_i) begin
    if (clear_i) ring_q <= {13 * COUNT{1'b0}};
    else if (bit_valid_i) ring_q <= horner_step(ring_q, bit_i);
    else if (rotate_i) ring_q <= {ring_q[13*COUNT-27:0], ring_q[13*COUNT-1-:26]};
  end

  assign window_o = ring_q[13*(MAX_T+1)-1:0];

endmodule

`default_nettype wire
