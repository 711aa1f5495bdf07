// The AXI4 read window: turns each burst into bus reads, and their answers into beats.
//
// Promises
//   - INCR, WRAP and FIXED bursts of 1, 2 and 4 bytes a beat, one burst at a time. A wider size or
//     the reserved burst type gets its full number of beats, each with SLVERR.
//   - A read is requested only when its beat has room in the queue. A master that stalls the R
//     channel thus never holds the chip, and may wait for a command to end before it reads on.
//   - req_page_o marks a read in the same 16-byte page as the read before it, across bursts too.
//
// Assumes that a burst stays within 4 KiB, as AXI demands.
`default_nettype none

module vf_nor_window #(
    parameter ID_WIDTH = 4
) (
    input wire clk_i,
    input wire rst_ni,

    input wire byte_mode_i,

    input  wire [ID_WIDTH-1:0] s_axi_arid_i,
    input  wire [        25:0] s_axi_araddr_i,
    input  wire [         7:0] s_axi_arlen_i,
    input  wire [         2:0] s_axi_arsize_i,
    input  wire [         1:0] s_axi_arburst_i,
    input  wire                s_axi_arvalid_i,
    output reg                 s_axi_arready_o,
    output reg  [ID_WIDTH-1:0] s_axi_rid_o,
    output wire [        31:0] s_axi_rdata_o,
    output wire [         1:0] s_axi_rresp_o,
    output wire                s_axi_rlast_o,
    output wire                s_axi_rvalid_o,
    input  wire                s_axi_rready_i,

    output wire        req_valid_o,
    input  wire        req_ready_i,
    output reg  [25:0] req_addr_o,
    output reg         req_page_o,
    output wire [ 2:0] req_tag_o,    // Whether the read ends its beat, and its byte lane.
    input  wire        page_lost_i,  // Somebody else uses the bus.

    input wire        rsp_valid_i,
    input wire [15:0] rsp_data_i,
    input wire [ 2:0] rsp_tag_i
);

  localparam [1:0] FIXED = 2'd0, INCR = 2'd1, WRAP = 2'd2;
  // Eight beats cover the way from a request to the R channel at one read a clock.
  localparam QUEUE_LOG2 = 3;

  // ---- Requests

  reg [8:0] beats_q;  // Beats still to request, less one: negative when there is none.
  reg [QUEUE_LOG2:0] pending_q;  // Beats requested whole and not yet taken by the master.
  reg [1:0] dont_care_q;  // Low address bits that count beats, or lie within a bus word.
  reg halfwords_q;  // A read brings two of the beat's bytes.
  reg [6:0] addr_mask_q;  // The address bits that change in the burst. Bit 6 stands for 11..6.
  reg slverr_q;

  wire start = s_axi_arvalid_i && s_axi_arready_o;
  wire requesting = !beats_q[8];
  wire step = req_valid_o && req_ready_i;
  wire ends_beat = &(req_addr_o[1:0] | dont_care_q);
  wire delivered = s_axi_rvalid_o && s_axi_rready_i;

  // A FIXED burst wraps within its one beat.
  wire [1:0] beat_mask = {s_axi_arsize_i[1], |s_axi_arsize_i[1:0]};
  wire [5:0] wrap_mask = s_axi_arsize_i[1] ? {s_axi_arlen_i[3:0], 2'b11} :
                         s_axi_arsize_i[0] ? {1'b0, s_axi_arlen_i[3:0], 1'b1} :
                                             {2'b00, s_axi_arlen_i[3:0]};
  wire halfwords = beat_mask[0] && !byte_mode_i;

  wire [11:0] last_byte = req_addr_o[11:0] | {11'd0, halfwords_q};
  wire [11:0] addr_mask = {{5{addr_mask_q[6]}}, addr_mask_q};
  wire [11:0] next_addr = (req_addr_o[11:0] & ~addr_mask) | ((last_byte + 12'd1) & addr_mask);
  wire leaves_page = &last_byte[3:0] && |addr_mask_q[5:4];

  assign req_valid_o = requesting && !pending_q[QUEUE_LOG2];
  assign req_tag_o   = {ends_beat, req_addr_o[1:0]};

  always @(posedge clk_i) begin
    if (start) begin
      s_axi_rid_o <= s_axi_arid_i;
      req_addr_o  <= s_axi_araddr_i;
      halfwords_q <= halfwords;
      dont_care_q <= ~beat_mask | {1'b0, halfwords};
      slverr_q    <= s_axi_arsize_i > 3'd2 || s_axi_arburst_i > WRAP;
      case (s_axi_arburst_i)
        FIXED:   addr_mask_q <= {5'd0, beat_mask};
        INCR:    addr_mask_q <= 7'h7F;
        default: addr_mask_q <= {1'b0, wrap_mask};
      endcase
    end else if (step) begin
      req_addr_o[11:0] <= next_addr;
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      s_axi_arready_o <= 1'b0;
      beats_q         <= 9'h1FF;
      pending_q       <= 0;
    end else begin
      s_axi_arready_o <= !start && !requesting && pending_q == 0;
      if (start) beats_q <= {1'b0, s_axi_arlen_i};
      else if (step && ends_beat) beats_q <= beats_q - 9'd1;
      if ((step && ends_beat) != delivered)
        pending_q <= pending_q + {{QUEUE_LOG2{delivered}}, 1'b1};
    end

    if (!rst_ni || page_lost_i) req_page_o <= 1'b0;
    else if (start) req_page_o <= req_page_o && s_axi_araddr_i[25:4] == req_addr_o[25:4];
    else if (step) req_page_o <= !leaves_page;
  end

  // ---- Answers

  reg [31:0] beat_q;
  reg beat_whole_q;

  wire [15:0] halfword = {byte_mode_i ? rsp_data_i[7:0] : rsp_data_i[15:8], rsp_data_i[7:0]};
  wire [3:0] lanes = byte_mode_i ? 4'b0001 << rsp_tag_i[1:0] : 4'b0011 << {rsp_tag_i[1], 1'b0};

  integer lane;
  always @(posedge clk_i) begin
    beat_whole_q <= rst_ni && rsp_valid_i && rsp_tag_i[2];
    for (lane = 0; lane < 4; lane = lane + 1) begin
      // The reset keeps X out of the lanes that a narrow beat does not use.
      if (!rst_ni) beat_q[8*lane+:8] <= 8'd0;
      else if (rsp_valid_i && lanes[lane]) beat_q[8*lane+:8] <= halfword[8*(lane%2)+:8];
    end
  end

  wire unused_ready;
  wire [QUEUE_LOG2:0] unused_level;

  vf_fifo #(
      .WIDTH     (32),
      .DEPTH_LOG2(QUEUE_LOG2)
  ) queue (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .clear_i    (1'b0),
      .in_data_i  (beat_q),
      .in_valid_i (beat_whole_q),
      .in_ready_o (unused_ready),
      .out_data_o (s_axi_rdata_o),
      .out_valid_o(s_axi_rvalid_o),
      .out_ready_i(s_axi_rready_i),
      .level_o    (unused_level)
  );

  assign s_axi_rlast_o = !requesting && pending_q == 1;
  assign s_axi_rresp_o = {slverr_q, 1'b0};

endmodule

`default_nettype wire
