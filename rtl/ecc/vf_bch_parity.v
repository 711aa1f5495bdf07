// Watches a page go by, a byte a clock, and offers each parity byte when its place comes.
//
// Linux XORs the parity with a mask that makes an erased step's parity all FFh. As the code is
// linear, that equals inverting the data on the way in and the parity on the way out.
//
// Assumes two steps or more, which leaves the last step's parity the time to get through the queue.
`default_nettype none

module vf_bch_parity #(
    parameter MAX_T = 8
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [3:0] steps_i,
    input wire [8:0] free_bytes_i,
    input wire [3:0] parity_bytes_i,
    input wire       t8_i,

    input  wire [7:0] data_i,
    input  wire       advance_i,
    output wire       in_parity_o,   // The byte that advance_i takes next is parity,
    output wire [7:0] parity_o,      // should be this,
    output wire       parity_end_o,  // is the last of its step,
    output wire       page_end_o     // and of the page.
);

  // Remainders are kept at the top of a whole number of bytes.
  localparam BITS = MAX_T == 8 ? 104 : 56;

  // The products of the minimal polynomials of alpha, alpha^3, ... alpha^(2t-1), less x^(13t).
  localparam [103:0] GENERATOR_4 = {52'h4523043AB86AB, 52'd0};
  localparam [103:0] GENERATOR_8 = 104'h15F914E07B0C138741C5C4FB23;

  // Entry n is x^(13t+n) modulo the generator: what bit n of the top byte feeds back.
  function [8*BITS-1:0] feedback_table(input [103:0] generator);
    reg [103:0] entry;
    integer n;
    begin
      entry = generator;
      for (n = 0; n < 8; n = n + 1) begin
        feedback_table[n*BITS+:BITS] = entry[103-:BITS];
        entry = (entry << 1) ^ (entry[103] ? generator : 104'd0);
      end
    end
  endfunction

  localparam [8*BITS-1:0] FEEDBACK_4 = feedback_table(GENERATOR_4);
  localparam [8*BITS-1:0] FEEDBACK_8 = feedback_table(GENERATOR_8);

  function [BITS-1:0] divide(input [BITS-1:0] remainder, input [7:0] data, input t8);
    reg [7:0] top;
    integer n;
    begin
      top    = remainder[BITS-1-:8] ^ data;
      divide = remainder << 8;
      for (n = 0; n < 8; n = n + 1) begin
        divide = divide ^ ({BITS{top[n]}} & (t8 ? FEEDBACK_8[n*BITS+:BITS]
                                                : FEEDBACK_4[n*BITS+:BITS]));
      end
    end
  endfunction

  wire in_data;
  wire field_end;

  vf_bch_cursor cursor (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .steps_i       (steps_i),
      .free_bytes_i  (free_bytes_i),
      .parity_bytes_i(parity_bytes_i),
      .advance_i     (advance_i),
      .in_data_o     (in_data),
      .in_parity_o   (in_parity_o),
      .field_end_o   (field_end),
      .page_end_o    (page_end_o)
  );

  assign parity_end_o = in_parity_o && field_end;

  reg [     7:0] byte_q;
  reg            byte_valid_q;
  reg            step_end_q;
  reg            step_done_q;
  reg            step_start_q;
  reg [BITS-1:0] remainder_q;
  reg [BITS-1:0] finished_q;  // Shifts into the queue while the next step is divided.
  reg [     3:0] unqueued_q;

  always @(posedge clk_i) begin
    if (step_done_q || unqueued_q != 4'd0) begin
      finished_q <= step_done_q ? remainder_q : finished_q << 8;
    end
    if (byte_valid_q) begin
      remainder_q <= divide(step_start_q ? {BITS{1'b0}} : remainder_q, byte_q, t8_i);
    end
  end

  always @(posedge clk_i) begin
    byte_q     <= ~data_i;
    step_end_q <= field_end;
    if (!rst_ni) begin
      byte_valid_q <= 1'b0;
      step_done_q  <= 1'b0;
      step_start_q <= 1'b1;
      unqueued_q   <= 4'd0;
    end else begin
      byte_valid_q <= advance_i && in_data;
      step_done_q  <= byte_valid_q && step_end_q;
      if (byte_valid_q) step_start_q <= step_end_q;
      if (step_done_q) unqueued_q <= parity_bytes_i;
      else if (unqueued_q != 4'd0) unqueued_q <= unqueued_q - 1'b1;
    end
  end

  // It holds one page's parity, so it is never full, and never empty when asked.
  /* verilator lint_off PINCONNECTEMPTY */
  vf_fifo #(
      .WIDTH     (8),
      .DEPTH_LOG2(MAX_T == 8 ? 7 : 6)
  ) queue (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (1'b0),
      .in_data_i  (~finished_q[BITS-1-:8]),
      .in_valid_i (unqueued_q != 4'd0),
      .in_ready_o (),
      .out_data_o (parity_o),
      .out_valid_o(),
      .out_ready_i(advance_i && in_parity_o),
      .level_o    ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
