// Chien's search for the locator's roots, a byte a clock, from the last parity byte of a step back
// to its first data byte.
//
// Bit p, counted from the end, is wrong if locator(alpha^-p) is 0. Multiplied by alpha^(p MAX_T)
// that is the sum of locator[i] * alpha^(p (MAX_T - i)), whose constant factors are cheaper.
//
//   load_i   _/‾\_______________
//   run_i    ___/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
//   wrong_o  -----------<0><1><2    the byte, counted from the end
`default_nettype none

module vf_bch_search #(
    parameter MAX_T = 8
) (
    input wire clk_i,

    input wire                    load_i,
    input wire [13*(MAX_T+1)-1:0] locator_i,
    input wire                    run_i,

    output reg [7:0] wrong_o  // Byte 0 shows in the third clock of run_i.
);

  `include "vf_bch_field.vh"

  reg [13*(MAX_T+1)-1:0] terms_q;
  reg [        13*8-1:0] sums_q;

  function [12:0] sum_at(input [13*(MAX_T+1)-1:0] terms, input integer position);
    reg [WIDE-1:0] sum;
    integer n;
    begin
      sum = {WIDE{1'b0}};
      for (n = 0; n <= MAX_T; n = n + 1) sum = sum ^ raise(terms[13*n+:13], position * (MAX_T - n));
      sum_at = reduce(sum);
    end
  endfunction

  integer i;
  always @(posedge clk_i) begin
    if (run_i) begin
      for (i = 0; i < 8; i = i + 1) begin
        wrong_o[i]       <= sums_q[13*i+:13] == 13'd0;
        sums_q[13*i+:13] <= sum_at(terms_q, i);
      end
    end
    if (load_i) begin
      terms_q <= locator_i;
    end else if (run_i) begin
      for (i = 0; i < MAX_T; i = i + 1) begin
        terms_q[13*i+:13] <= reduce(raise(terms_q[13*i+:13], 8 * (MAX_T - i)));
      end
    end
  end

endmodule

`default_nettype wire
