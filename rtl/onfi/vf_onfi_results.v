// Queues status bytes and the BCH engine's results, as the words of the RESULT register.
//
// Promises: a page's result, which cannot wait, is always taken; a status byte in the same clock
// waits. room_o is high only while at least 120 more results fit.
`default_nettype none

module vf_onfi_results (
    input wire clk_i,
    input wire rst_ni,
    input wire clear_i,

    input  wire [7:0] status_i,
    input  wire       status_valid_i,
    output wire       status_ready_o,

    input wire       page_valid_i,
    input wire [7:0] page_failed_i,
    input wire [6:0] page_corrected_i,
    input wire [3:0] page_worst_i,

    output reg room_o,

    output reg  [31:0] result_o,
    output wire        result_valid_o,
    input  wire        result_ready_i
);

  `include "vf_onfi_regs.vh"

  wire is_page;
  wire [7:0] low_byte;
  wire [6:0] corrected;
  wire [3:0] worst;
  wire [8:0] level;
  wire unused_ready;
  wire unused_level = ^level[6:0];

  vf_fifo #(
      .WIDTH     (20),
      .DEPTH_LOG2(8)
  ) fifo (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (clear_i),
      .in_data_i  ({page_valid_i, page_worst_i, page_corrected_i, page_valid_i ? page_failed_i : status_i}),
      .in_valid_i (page_valid_i || status_valid_i),
      .in_ready_o (unused_ready),
      .out_data_o ({is_page, worst, corrected, low_byte}),
      .out_valid_o(result_valid_o),
      .out_ready_i(result_ready_i),
      .level_o    (level)
  );

  assign status_ready_o = !page_valid_i;

  always @(posedge clk_i) room_o <= level[8:7] == 2'd0;

  always @* begin
    result_o = 32'd0;
    if (is_page) begin
      result_o[RESULT_KIND_LSB+:RESULT_KIND_BITS] = KIND_PAGE;
      result_o[RESULT_FAILED_LSB+:RESULT_FAILED_BITS] = low_byte;
      result_o[RESULT_CORRECTED_LSB+:RESULT_CORRECTED_BITS] = corrected;
      result_o[RESULT_WORST_LSB+:RESULT_WORST_BITS] = worst;
    end else begin
      result_o[RESULT_KIND_LSB+:RESULT_KIND_BITS] = KIND_POLL;
      result_o[RESULT_STATUS_LSB+:RESULT_STATUS_BITS] = low_byte;
    end
  end

endmodule

`default_nettype wire
