// Finds the wrong bits of one step after another.
//
// A step arrives as its parity difference, less any leading zero bytes. A clean step is one entry
// with dirty_i low and takes two clocks. Wrong bits are reported as they are found, so those of a
// step that then fails must be thrown away.
`default_nettype none

module vf_bch_solver #(
    parameter MAX_T = 8
) (
    input wire clk_i,
    input wire rst_ni,

    input wire       t8_i,
    input wire [3:0] parity_bytes_i,

    input  wire [7:0] difference_i,
    input  wire       dirty_i,
    input  wire       last_i,
    input  wire       valid_i,
    output wire       ready_o,

    // One byte of the step in each clock of scan_o: its parity, then its data, both backwards.
    output reg       scan_o,
    output reg       scan_parity_end_o,  // The next byte is the last of the data.
    output reg [7:0] scan_wrong_o,

    output wire       done_o,
    output reg        failed_o,
    output reg  [3:0] errors_o,  // Of no meaning with failed_o.
    input  wire       next_i     // Takes the result.
);

  localparam [2:0] IDLE = 3'd0, SYNDROMES = 3'd1, LOCATE = 3'd2, SEARCH = 3'd3, SETTLE = 3'd4,
                   DONE = 3'd5;

  reg [2:0] state_q;
  reg       taken_q;
  reg [2:0] bit_index_q;
  reg       bit_q;
  reg       bit_valid_q;
  reg       bit_last_q;
  reg       clear_q;
  reg [9:0] position_q;  // Counts the bytes of a search: the parity from 0, the data from 512.
  reg [2:0] stages_q;  // A valid bit for each stage of the search's pipeline.
  reg [3:0] found_q;
  reg       found_valid_q;

  wire [13*(MAX_T+1)-1:0] window;
  wire [13*(MAX_T+1)-1:0] locator;
  wire [             3:0] degree;
  wire [             7:0] wrong;
  wire                    rotate;
  wire                    located;

  vf_bch_syndromes #(
      .MAX_T(MAX_T)
  ) syndromes (
      .clk_i      (clk_i),
      .clear_i    (clear_q),
      .bit_i      (bit_q),
      .bit_valid_i(bit_valid_q),
      .rotate_i   (rotate),
      .window_o   (window)
  );

  vf_bch_locator #(
      .MAX_T(MAX_T)
  ) berlekamp (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .t8_i     (t8_i),
      .start_i  (bit_last_q),
      .window_i (window),
      .rotate_o (rotate),
      .done_o   (located),
      .locator_o(locator),
      .degree_o (degree)
  );

  vf_bch_search #(
      .MAX_T(MAX_T)
  ) chien (
      .clk_i    (clk_i),
      .load_i   (located),
      .locator_i(locator),
      .run_i    (stages_q[0]),
      .wrong_o  (wrong)
  );

  function [3:0] ones(input [7:0] bits);
    integer n;
    begin
      ones = 4'd0;
      for (n = 0; n < 8; n = n + 1) ones = ones + {3'd0, bits[n]};
    end
  endfunction

  wire shift = state_q == SYNDROMES && valid_i;
  wire byte_end = &bit_index_q;
  wire parity_end = !position_q[9] && position_q[3:0] == parity_bytes_i - 1'b1;
  // 52 parity bits leave four bits of the last byte outside the code: a root there is no error.
  wire padded = !t8_i && !scan_o;

  assign ready_o = taken_q || byte_end;
  assign done_o  = state_q == DONE;

  always @(posedge clk_i) begin
    taken_q       <= 1'b0;
    clear_q       <= 1'b0;
    bit_valid_q   <= 1'b0;
    bit_last_q    <= 1'b0;
    scan_o        <= 1'b0;
    found_valid_q <= scan_o;
    if (scan_o) found_q <= ones(scan_wrong_o);
    if (found_valid_q) errors_o <= errors_o + found_q;

    if (!rst_ni) begin
      state_q     <= IDLE;
      bit_index_q <= 3'd0;
      stages_q    <= 3'b000;
    end else begin
      case (state_q)
        IDLE:
        if (valid_i) begin
          state_q  <= dirty_i ? SYNDROMES : DONE;
          taken_q  <= !dirty_i;
          clear_q  <= dirty_i;
          failed_o <= 1'b0;
          errors_o <= 4'd0;
        end
        SYNDROMES:
        if (shift) begin
          bit_index_q <= bit_index_q + 1'b1;
          bit_q       <= difference_i[~bit_index_q];
          bit_valid_q <= 1'b1;
          if (byte_end && last_i) begin
            state_q    <= LOCATE;
            bit_last_q <= 1'b1;
          end
        end
        LOCATE:
        if (located) begin
          position_q <= 10'd0;
          if (degree > (t8_i ? 4'd8 : 4'd4)) begin
            state_q  <= DONE;
            failed_o <= 1'b1;
          end else begin
            state_q  <= SEARCH;
            stages_q <= 3'b001;
          end
        end
        SEARCH: begin
          stages_q <= {stages_q[1:0], 1'b1};
          if (stages_q[2]) begin
            position_q        <= parity_end ? 10'd512 : position_q + 1'b1;
            scan_o            <= 1'b1;
            scan_parity_end_o <= parity_end;
            scan_wrong_o      <= padded ? wrong & 8'hF0 : wrong;
            // A polynomial has no more roots than its degree, so the search may stop early.
            if (&position_q || errors_o == degree) begin
              state_q  <= SETTLE;
              stages_q <= 3'b000;
            end
          end
        end
        SETTLE:
        if (!found_valid_q) begin
          state_q  <= DONE;
          failed_o <= errors_o != degree;
        end
        default: if (next_i) state_q <= IDLE;
      endcase
    end
  end

endmodule

`default_nettype wire
