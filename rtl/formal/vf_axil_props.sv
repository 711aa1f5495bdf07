// AXI4-Lite, seen from a slave that has one write and one read under way at a time. It assumes a
// legal master, and asserts that the slave holds its responses, answers every request once and
// nothing else, and never keeps a master waiting for more than MAX_WAIT clocks of its own doing.
//
// The ports have the slave's own names, so that `.*` connects them. The proof's top must assume
// reset in the first clock.
`default_nettype none

module vf_axil_props #(
    parameter ADDR_WIDTH = 8,
    parameter MAX_WAIT   = 2
) (
    input wire                  clk_i,
    input wire                  rst_ni,
    input wire [ADDR_WIDTH-1:0] s_axil_awaddr_i,
    input wire                  s_axil_awvalid_i,
    input wire                  s_axil_awready_o,
    input wire [          31:0] s_axil_wdata_i,
    input wire [           3:0] s_axil_wstrb_i,
    input wire                  s_axil_wvalid_i,
    input wire                  s_axil_wready_o,
    input wire [           1:0] s_axil_bresp_o,
    input wire                  s_axil_bvalid_o,
    input wire                  s_axil_bready_i,
    input wire [ADDR_WIDTH-1:0] s_axil_araddr_i,
    input wire                  s_axil_arvalid_i,
    input wire                  s_axil_arready_o,
    input wire [          31:0] s_axil_rdata_o,
    input wire [           1:0] s_axil_rresp_o,
    input wire                  s_axil_rvalid_o,
    input wire                  s_axil_rready_i
);

  localparam [1:0] EXOKAY = 2'b01;

  vf_channel_props #(ADDR_WIDTH, 1) aw (
      clk_i, rst_ni, 1'b0, s_axil_awvalid_i, s_axil_awready_o, s_axil_awaddr_i);
  vf_channel_props #(36, 1) w (
      clk_i, rst_ni, 1'b0, s_axil_wvalid_i, s_axil_wready_o, {s_axil_wstrb_i, s_axil_wdata_i});
  vf_channel_props #(2, 0) b (
      clk_i, rst_ni, 1'b0, s_axil_bvalid_o, s_axil_bready_i, s_axil_bresp_o);
  vf_channel_props #(ADDR_WIDTH, 1) ar (
      clk_i, rst_ni, 1'b0, s_axil_arvalid_i, s_axil_arready_o, s_axil_araddr_i);
  vf_channel_props #(34, 0) r (
      clk_i, rst_ni, 1'b0, s_axil_rvalid_o, s_axil_rready_i, {s_axil_rresp_o, s_axil_rdata_o});

  wire aw_taken = s_axil_awvalid_i && s_axil_awready_o;
  wire w_taken = s_axil_wvalid_i && s_axil_wready_o;
  wire b_taken = s_axil_bvalid_o && s_axil_bready_i;
  wire ar_taken = s_axil_arvalid_i && s_axil_arready_o;
  wire r_taken = s_axil_rvalid_o && s_axil_rready_i;

  reg started_q = 1'b0;
  reg [1:0] addresses_q, words_q, reads_q;  // Taken, and not yet answered.
  reg [3:0] write_wait_q, read_wait_q;

  always @(posedge clk_i) begin
    started_q    <= 1'b1;
    addresses_q  <= addresses_q + aw_taken - b_taken;
    words_q      <= words_q + w_taken - b_taken;
    reads_q      <= reads_q + ar_taken - r_taken;
    write_wait_q <= s_axil_awvalid_i && s_axil_wvalid_i && !s_axil_bvalid_o ? write_wait_q + 1 : 0;
    read_wait_q  <= s_axil_arvalid_i && !s_axil_rvalid_o ? read_wait_q + 1 : 0;
    if (!rst_ni) {addresses_q, words_q, reads_q, write_wait_q, read_wait_q} <= 0;
  end

  always @* begin
    if (started_q) begin
      assert (addresses_q == s_axil_bvalid_o && words_q == s_axil_bvalid_o);
      assert (reads_q == s_axil_rvalid_o);
      assert (write_wait_q <= MAX_WAIT && read_wait_q <= MAX_WAIT);
      assert (!s_axil_bvalid_o || s_axil_bresp_o != EXOKAY);
      assert (!s_axil_rvalid_o || s_axil_rresp_o != EXOKAY);
      cover (rst_ni && b_taken && r_taken);
    end
  end

endmodule

`default_nettype wire
