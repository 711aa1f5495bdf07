// The error locator polynomial, by Berlekamp and Massey's method without inversions and with the
// even rounds left out, as a binary code allows. From locator = 1, shifted = x and scale = 1, round
// r = 0 .. t-1 is:
//
//   discrepancy = sum of locator[i] * S(2r + 1 - i)
//   next        = scale * locator + discrepancy * shifted
//   if discrepancy != 0 and degree <= r:  shifted = x^2 * locator, scale = discrepancy,
//                                         degree  = 2r + 1 - degree
//   else:                                 shifted = x^2 * shifted
//   locator     = next
//
// Products are formed a bit a clock, for all coefficients at once: a round takes 27 clocks.
`default_nettype none

module vf_bch_locator #(
    parameter MAX_T = 8
) (
    input wire clk_i,
    input wire rst_ni,
    input wire t8_i,

    input  wire                    start_i,
    input  wire [13*(MAX_T+1)-1:0] window_i,
    output wire                    rotate_o,

    output reg                    done_o,
    output reg [13*(MAX_T+1)-1:0] locator_o,  // Cut short, and of no use, if degree_o exceeds t.
    output reg [             3:0] degree_o
);

  `include "vf_bch_field.vh"

  localparam BITS = 13 * (MAX_T + 1);

  localparam [1:0] IDLE = 2'd0, DISCREPANCY = 2'd1, UPDATE = 2'd2, COMMIT = 2'd3;

  reg [     1:0] state_q;
  reg [     3:0] bit_q;
  reg [     2:0] round_q;
  reg [BITS-1:0] next_q;
  reg [BITS-1:0] shifted_q;
  reg [    12:0] scale_q;
  reg [    12:0] discrepancy_q;
  reg            grow_q;

  wire last_bit = bit_q == 4'd12;
  wire last_round = round_q == {t8_i, 2'b11};

  assign rotate_o = state_q == COMMIT;

  // A factor turns once round in 13 clocks, showing each bit at the top, the highest first.
  function [12:0] turn(input [12:0] factor);
    turn = {factor[11:0], factor[12]};
  endfunction

  function [12:0] top_bits_times(input [BITS-1:0] factors, input [BITS-1:0] elements);
    integer n;
    begin
      top_bits_times = 13'd0;
      for (n = 0; n <= MAX_T; n = n + 1) begin
        top_bits_times = top_bits_times ^ ({13{factors[13*n+12]}} & elements[13*n+:13]);
      end
    end
  endfunction

  integer i;
  always @(posedge clk_i) begin
    case (state_q)
      IDLE:
      if (start_i) begin
        locator_o     <= {{(BITS - 13) {1'b0}}, 13'd1};
        shifted_q     <= {{(BITS - 26) {1'b0}}, 13'd1, 13'd0};
        scale_q       <= 13'd1;
        discrepancy_q <= 13'd0;
        degree_o      <= 4'd0;
        round_q       <= 3'd0;
      end
      DISCREPANCY: begin
        discrepancy_q <= times_alpha(discrepancy_q) ^ top_bits_times(locator_o, window_i);
        for (i = 0; i <= MAX_T; i = i + 1) locator_o[13*i+:13] <= turn(locator_o[13*i+:13]);
        next_q <= {BITS{1'b0}};
      end
      UPDATE: begin
        for (i = 0; i <= MAX_T; i = i + 1) begin
          next_q[13*i+:13] <= times_alpha(next_q[13*i+:13])
              ^ ({13{scale_q[12]}} & locator_o[13*i+:13])
              ^ ({13{discrepancy_q[12]}} & shifted_q[13*i+:13]);
        end
        scale_q       <= turn(scale_q);
        discrepancy_q <= turn(discrepancy_q);
        grow_q        <= discrepancy_q != 13'd0 && degree_o <= {1'b0, round_q};
      end
      COMMIT: begin
        shifted_q <= (grow_q ? locator_o : shifted_q) << 26;
        if (grow_q) begin
          scale_q  <= discrepancy_q;
          degree_o <= {round_q, 1'b1} - degree_o;
        end
        locator_o     <= next_q;
        discrepancy_q <= 13'd0;
        round_q       <= round_q + 1'b1;
      end
    endcase
  end

  always @(posedge clk_i) begin
    done_o <= 1'b0;
    if (!rst_ni) begin
      state_q <= IDLE;
      bit_q   <= 4'd0;
    end else begin
      case (state_q)
        IDLE: if (start_i) state_q <= DISCREPANCY;
        DISCREPANCY, UPDATE: begin
          bit_q <= last_bit ? 4'd0 : bit_q + 1'b1;
          if (last_bit) state_q <= state_q == UPDATE ? COMMIT : UPDATE;
        end
        COMMIT: begin
          state_q <= last_round ? IDLE : DISCREPANCY;
          done_o  <= last_round;
        end
      endcase
    end
  end

endmodule

`default_nettype wire
