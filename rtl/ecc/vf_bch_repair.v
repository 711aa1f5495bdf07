// Turns the solver's findings into repairs at buffer addresses, and its steps into a page's result.
//
// Repairs are held back until their step is known to be correctable, so that a step that is not
// stays as it was read.
`default_nettype none

module vf_bch_repair #(
    parameter MAX_T      = 8,
    parameter ADDR_WIDTH = 13
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [           3:0] steps_i,
    input wire [           3:0] parity_bytes_i,
    input wire [ADDR_WIDTH-1:0] parity_column_i,  // Where the first step's parity starts.

    input  wire       scan_i,
    input  wire       scan_parity_end_i,
    input  wire [7:0] scan_wrong_i,
    input  wire       step_done_i,
    input  wire       step_failed_i,
    input  wire [3:0] step_errors_i,
    output reg        step_next_o,

    output wire [ADDR_WIDTH-1:0] repair_addr_o,
    output wire [           7:0] repair_mask_o,
    output wire                  repair_valid_o,
    input  wire                  repair_ready_i,

    output reg       done_o,
    output reg [6:0] corrected_o,
    output reg [3:0] worst_o,
    output reg [7:0] failed_o
);

  localparam DEPTH_LOG2 = MAX_T == 8 ? 3 : 2;

  reg  [ADDR_WIDTH-1:0] page_q;  // The address before the page's first byte.
  reg  [           6:0] parity_offset_q;  // The parity bytes of the steps before this one.
  reg  [           6:0] parity_so_far_q;  // The same, with this one.
  reg  [ADDR_WIDTH-1:0] parity_end_q;  // The column of this step's last parity byte, from 1.
  reg  [ADDR_WIDTH-1:0] column_q;  // Of the byte being scanned, from 1.
  reg  [ADDR_WIDTH-1:0] found_addr_q;
  reg  [           7:0] found_mask_q;
  reg                   found_q;
  reg  [           3:0] step_q;  // Counts from 1.
  reg                   apply_q;

  wire [  DEPTH_LOG2:0] pending;
  wire                  repair_valid;
  wire [           3:0] errors = step_failed_i ? 4'd0 : step_errors_i;
  wire                  first_step = step_q == 4'd1;
  wire                  last_step = step_q == steps_i;
  wire [           2:0] step_index = step_q[2:0] - 1'b1;

  // It holds as many entries as a locator has roots.
  /* verilator lint_off PINCONNECTEMPTY */
  vf_fifo #(
      .WIDTH     (ADDR_WIDTH + 8),
      .DEPTH_LOG2(DEPTH_LOG2)
  ) repairs (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (step_done_i && step_failed_i),
      .in_data_i  ({found_addr_q, found_mask_q}),
      .in_valid_i (found_q),
      .in_ready_o (),
      .out_data_o ({repair_addr_o, repair_mask_o}),
      .out_valid_o(repair_valid),
      .out_ready_i(repair_ready_i),
      .level_o    (pending)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  assign repair_valid_o = repair_valid && apply_q;

  always @(posedge clk_i) begin
    parity_so_far_q <= parity_offset_q + {3'd0, parity_bytes_i};
    parity_end_q <= parity_column_i + {{(ADDR_WIDTH - 7) {1'b0}}, parity_so_far_q};
    found_addr_q <= page_q + column_q;
    found_mask_q <= scan_wrong_i;
    if (!scan_i) column_q <= parity_end_q;
    else if (scan_parity_end_i) column_q <= {step_q[ADDR_WIDTH-10:0], 9'd0};
    else column_q <= column_q - 1'b1;
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      page_q          <= {ADDR_WIDTH{1'b1}};
      parity_offset_q <= 7'd0;
      step_q          <= 4'd1;
      found_q         <= 1'b0;
      apply_q         <= 1'b0;
      step_next_o     <= 1'b0;
      done_o          <= 1'b0;
      corrected_o     <= 7'd0;
      worst_o         <= 4'd0;
      failed_o        <= 8'd0;
    end else begin
      found_q     <= scan_i && scan_wrong_i != 8'd0;
      apply_q     <= step_done_i && !step_failed_i;
      step_next_o <= step_done_i && pending == 0 && !step_next_o;
      done_o      <= step_next_o && last_step;
      if (step_next_o) begin
        corrected_o <= (first_step ? 7'd0 : corrected_o) + {3'd0, errors};
        if (first_step || errors > worst_o) worst_o <= errors;
        failed_o <= (first_step ? 8'd0 : failed_o) | ({7'd0, step_failed_i} << step_index);
        if (last_step) begin
          step_q          <= 4'd1;
          parity_offset_q <= 7'd0;
          page_q          <= page_q + parity_end_q;
        end else begin
          step_q          <= step_q + 1'b1;
          parity_offset_q <= parity_so_far_q;
        end
      end
    end
  end

endmodule

`default_nettype wire
