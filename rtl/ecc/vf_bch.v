// A BCH engine for a NAND controller's two data streams, with the bytes and the layout of Linux's
// software BCH: 4 or 8 bits per 512 bytes, all parity at the end of the spare area.
//
// Promises
//   - Each stream gives as many bytes as it takes, in order, up to one a clock.
//   - Writes pass straight through, with parity in place of the spare area's last bytes.
//   - Reads come out corrected, parity too. An uncorrectable step comes out as it was read.
//   - Clean pages never lower rd_ready_o while the host takes bytes as fast as they come.
//   - done_o pulses once for each page read, before its first byte leaves.
//   - Bytes with wr_ecc_i or rd_ecc_i low pass unchanged, reads once busy_o is low.
//
// Assumes
//   - A page is its data and its whole spare area, from column 0.
//   - The configuration changes only between pages while busy_o is low, and config_ok_o is high
//     three clocks later, before a page starts.
`default_nettype none

module vf_bch #(
    parameter MAX_T          = 8,    // 4 or 8
    parameter MAX_PAGE_BYTES = 4096  // 2048 or 4096, without the spare area
) (
    input wire clk_i,
    input wire rst_ni,
    input wire clear_i,  // Drops every page inside, whole or begun.

    input  wire [3:0] steps_i,        // The page's data bytes / 512.
    input  wire [8:0] spare_bytes_i,
    input  wire       t8_i,           // Correct 8 bits a step, not 4.
    output reg        config_ok_o,

    // From the host to the flash.
    input  wire       wr_ecc_i,
    input  wire [7:0] wr_data_i,
    input  wire       wr_valid_i,
    output wire       wr_ready_o,
    output wire [7:0] wr_data_o,
    output wire       wr_valid_o,
    input  wire       wr_ready_i,

    // From the flash to the host.
    input  wire       rd_ecc_i,
    input  wire       rd_last_i,
    input  wire [7:0] rd_data_i,
    input  wire       rd_valid_i,
    output wire       rd_ready_o,
    output wire [7:0] rd_data_o,
    output wire       rd_last_o,   // The end of a page, or rd_last_i of a byte that bypasses.
    output wire       rd_valid_o,
    input  wire       rd_ready_i,

    output wire       busy_o,       // A whole page is inside.
    output wire       done_o,
    output wire [6:0] corrected_o,  // With done_o: bits corrected in the page,
    output wire [3:0] worst_o,      // the most in one step,
    output wire [7:0] failed_o      // and a bit for each uncorrectable step.
);

  localparam [3:0] MAX_STEPS = MAX_PAGE_BYTES > 2048 ? 4'd8 : 4'd4;
  localparam ADDR_WIDTH = MAX_PAGE_BYTES > 2048 ? 13 : 12;  // Twice the largest page.

  wire       run = rst_ni && !clear_i;
  wire       t8 = MAX_T == 8 && t8_i;
  wire [3:0] parity_bytes = t8 ? 4'd13 : 4'd7;

  reg  [7:0] page_parity_q;
  reg  [9:0] free_bytes_q;  // The top bit is a borrow.

  // As in Linux, the first two bytes of the spare area are kept for the bad block mark.
  always @(posedge clk_i) begin
    page_parity_q <= {4'd0, steps_i} * {4'd0, parity_bytes};
    free_bytes_q <= {1'b0, spare_bytes_i} - {2'd0, page_parity_q};
    config_ok_o <= t8 == t8_i && steps_i >= 4'd2 && steps_i <= MAX_STEPS
        && !free_bytes_q[9] && free_bytes_q[8:1] != 8'd0;
  end

  wire       wr_in_parity;
  wire [7:0] wr_parity;

  /* verilator lint_off PINCONNECTEMPTY */
  vf_bch_parity #(
      .MAX_T(MAX_T)
  ) encoder (
      .clk_i         (clk_i),
      .rst_ni        (run),
      .steps_i       (steps_i),
      .free_bytes_i  (free_bytes_q[8:0]),
      .parity_bytes_i(parity_bytes),
      .t8_i          (t8),
      .data_i        (wr_data_i),
      .advance_i     (wr_ecc_i && wr_valid_i && wr_ready_i),
      .in_parity_o   (wr_in_parity),
      .parity_o      (wr_parity),
      .parity_end_o  (),
      .page_end_o    ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  assign wr_data_o  = wr_ecc_i && wr_in_parity ? wr_parity : wr_data_i;
  assign wr_valid_o = wr_valid_i;
  assign wr_ready_o = wr_ready_i;

  wire [7:0] page_data;
  wire page_last, page_valid, page_ready;

  vf_bch_decoder #(
      .MAX_T     (MAX_T),
      .ADDR_WIDTH(ADDR_WIDTH)
  ) decoder (
      .clk_i         (clk_i),
      .rst_ni        (run),
      .steps_i       (steps_i),
      .spare_bytes_i (spare_bytes_i),
      .free_bytes_i  (free_bytes_q[8:0]),
      .parity_bytes_i(parity_bytes),
      .t8_i          (t8),
      .in_data_i     (rd_data_i),
      .in_valid_i    (rd_ecc_i && rd_valid_i),
      .in_ready_o    (page_ready),
      .out_data_o    (page_data),
      .out_last_o    (page_last),
      .out_valid_o   (page_valid),
      .out_ready_i   (rd_ready_i),
      .busy_o        (busy_o),
      .done_o        (done_o),
      .corrected_o   (corrected_o),
      .worst_o       (worst_o),
      .failed_o      (failed_o)
  );

  assign rd_ready_o = rd_ecc_i ? page_ready : rd_ready_i && !busy_o;
  assign rd_data_o  = busy_o ? page_data : rd_data_i;
  assign rd_last_o  = busy_o ? page_last : rd_last_i;
  assign rd_valid_o = busy_o ? page_valid : rd_valid_i && !rd_ecc_i;

endmodule

`default_nettype wire
