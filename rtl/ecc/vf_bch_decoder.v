// Takes pages as they were read and gives them back corrected.
//
//   in --+---------------------------------------------------> buffer --> out
//        +--> parity --> differences --> solver --> repair ------^
//
// Parity comes after all the data, so a page waits in the buffer, and drains while the next loads.
`default_nettype none

module vf_bch_decoder #(
    parameter MAX_T      = 8,
    parameter ADDR_WIDTH = 13
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [3:0] steps_i,
    input wire [8:0] spare_bytes_i,
    input wire [8:0] free_bytes_i,
    input wire [3:0] parity_bytes_i,
    input wire       t8_i,

    input  wire [7:0] in_data_i,
    input  wire       in_valid_i,
    output wire       in_ready_o,

    output wire [7:0] out_data_o,
    output wire       out_last_o,
    output wire       out_valid_o,
    input  wire       out_ready_i,

    output wire       busy_o,
    output wire       done_o,
    output wire [6:0] corrected_o,
    output wire [3:0] worst_o,
    output wire [7:0] failed_o
);

  wire       advance = in_valid_i && in_ready_o;
  wire       in_parity;
  wire [7:0] expected;
  wire       parity_end;
  wire       page_end;

  vf_bch_parity #(
      .MAX_T(MAX_T)
  ) parity (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .steps_i       (steps_i),
      .free_bytes_i  (free_bytes_i),
      .parity_bytes_i(parity_bytes_i),
      .t8_i          (t8_i),
      .data_i        (in_data_i),
      .advance_i     (advance),
      .in_parity_o   (in_parity),
      .parity_o      (expected),
      .parity_end_o  (parity_end),
      .page_end_o    (page_end)
  );

  // The four bits that pad 52 to seven bytes are always written as ones, and carry nothing.
  wire [7:0] received = parity_end && !t8_i ? in_data_i | 8'h0F : in_data_i;

  reg  [7:0] difference_q;
  reg        difference_valid_q;
  reg        difference_last_q;
  reg        dirty_q;  // An earlier byte of this step's parity differed.
  reg  [3:0] pages_q;  // Whole pages that have not left yet.

  wire       dirty = dirty_q || difference_q != 8'd0;
  wire       page_in = advance && page_end;
  wire       page_out = out_valid_o && out_ready_i && out_last_o;

  assign busy_o = pages_q != 4'd0;

  always @(posedge clk_i) begin
    difference_q      <= received ^ expected;
    difference_last_q <= parity_end;
    if (!rst_ni) begin
      difference_valid_q <= 1'b0;
      dirty_q            <= 1'b0;
      pages_q            <= 4'd0;
    end else begin
      difference_valid_q <= advance && in_parity;
      if (difference_valid_q) dirty_q <= dirty && !difference_last_q;
      if (page_in != page_out) pages_q <= pages_q + {{3{!page_in}}, 1'b1};
    end
  end

  wire [7:0] queued_difference;
  wire queued_dirty, queued_last, queued_valid, queued_ready;

  // It has room for the parity of all the steps that fit in the buffer, so it is never full.
  /* verilator lint_off PINCONNECTEMPTY */
  vf_fifo #(
      .WIDTH     (10),
      .DEPTH_LOG2(ADDR_WIDTH - (MAX_T == 8 ? 5 : 6))
  ) differences (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (1'b0),
      .in_data_i  ({dirty, difference_last_q, difference_q}),
      .in_valid_i (difference_valid_q && (dirty || difference_last_q)),
      .in_ready_o (),
      .out_data_o ({queued_dirty, queued_last, queued_difference}),
      .out_valid_o(queued_valid),
      .out_ready_i(queued_ready),
      .level_o    ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  wire [7:0] scan_wrong;
  wire [3:0] step_errors;
  wire scan, scan_parity_end, step_done, step_failed, step_next;

  vf_bch_solver #(
      .MAX_T(MAX_T)
  ) solver (
      .clk_i            (clk_i),
      .rst_ni           (rst_ni),
      .t8_i             (t8_i),
      .parity_bytes_i   (parity_bytes_i),
      .difference_i     (queued_difference),
      .dirty_i          (queued_dirty),
      .last_i           (queued_last),
      .valid_i          (queued_valid),
      .ready_o          (queued_ready),
      .scan_o           (scan),
      .scan_parity_end_o(scan_parity_end),
      .scan_wrong_o     (scan_wrong),
      .done_o           (step_done),
      .failed_o         (step_failed),
      .errors_o         (step_errors),
      .next_i           (step_next)
  );

  wire [ADDR_WIDTH-1:0] repair_addr;
  wire [           7:0] repair_mask;
  wire repair_valid, repair_ready;

  vf_bch_repair #(
      .MAX_T     (MAX_T),
      .ADDR_WIDTH(ADDR_WIDTH)
  ) repair (
      .clk_i            (clk_i),
      .rst_ni           (rst_ni),
      .steps_i          (steps_i),
      .parity_bytes_i   (parity_bytes_i),
      .parity_column_i  ({steps_i[ADDR_WIDTH-10:0], free_bytes_i}),
      .scan_i           (scan),
      .scan_parity_end_i(scan_parity_end),
      .scan_wrong_i     (scan_wrong),
      .step_done_i      (step_done),
      .step_failed_i    (step_failed),
      .step_errors_i    (step_errors),
      .step_next_o      (step_next),
      .repair_addr_o    (repair_addr),
      .repair_mask_o    (repair_mask),
      .repair_valid_o   (repair_valid),
      .repair_ready_i   (repair_ready),
      .done_o           (done_o),
      .corrected_o      (corrected_o),
      .worst_o          (worst_o),
      .failed_o         (failed_o)
  );

  vf_bch_buffer #(
      .ADDR_WIDTH(ADDR_WIDTH)
  ) buffer (
      .clk_i         (clk_i),
      .rst_ni        (rst_ni),
      .page_bytes_i  ({steps_i[ADDR_WIDTH-10:0], spare_bytes_i}),
      .in_data_i     (received),
      .in_valid_i    (in_valid_i),
      .in_ready_o    (in_ready_o),
      .repair_addr_i (repair_addr),
      .repair_mask_i (repair_mask),
      .repair_valid_i(repair_valid),
      .repair_ready_o(repair_ready),
      .release_i     (done_o),
      .out_data_o    (out_data_o),
      .out_last_o    (out_last_o),
      .out_valid_o   (out_valid_o),
      .out_ready_i   (out_ready_i)
  );

endmodule

`default_nettype wire
