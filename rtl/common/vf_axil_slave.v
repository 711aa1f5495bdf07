// Turns AXI4-Lite into one-clock write and read pulses for a register file.
//
// Promises
//   - wr_addr_o and wr_data_o hold their values in the clock of wr_o and in the clock before it,
//     and rd_addr_o does so for rd_o, so a register file may register its address decode.
//     Addresses are byte addresses.
//   - wr_error_i is sampled with wr_o and answers SLVERR. rd_data_i is sampled with rd_o.
//   - Writes are whole words: any other strobe pattern gets SLVERR and no pulse.
//   - Each direction takes one access every second clock, and neither waits for the other.
//   - No AXI output depends combinationally on an AXI input.
//
// Address and data are not copied: the master must hold them until they are taken, so the pulse
// and the handshake simply share a clock.
//
//   awvalid, wvalid  _/‾‾‾‾‾‾‾\_______
//   wr_o, *ready     _____/‾‾‾\_______
//   bvalid           _________/‾‾‾\___
`default_nettype none

module vf_axil_slave #(
    parameter ADDR_WIDTH = 8
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [ADDR_WIDTH-1:0] s_axil_awaddr_i,
    input  wire                  s_axil_awvalid_i,
    output wire                  s_axil_awready_o,
    input  wire [          31:0] s_axil_wdata_i,
    input  wire [           3:0] s_axil_wstrb_i,
    input  wire                  s_axil_wvalid_i,
    output wire                  s_axil_wready_o,
    output wire [           1:0] s_axil_bresp_o,
    output reg                   s_axil_bvalid_o,
    input  wire                  s_axil_bready_i,
    input  wire [ADDR_WIDTH-1:0] s_axil_araddr_i,
    input  wire                  s_axil_arvalid_i,
    output wire                  s_axil_arready_o,
    output reg  [          31:0] s_axil_rdata_o,
    output wire [           1:0] s_axil_rresp_o,
    output reg                   s_axil_rvalid_o,
    input  wire                  s_axil_rready_i,

    output reg                   wr_o,
    output wire [ADDR_WIDTH-1:0] wr_addr_o,
    output wire [          31:0] wr_data_o,
    input  wire                  wr_error_i,
    output reg                   rd_o,
    output wire [ADDR_WIDTH-1:0] rd_addr_o,
    input  wire [          31:0] rd_data_i
);

  reg write_taken_q;
  reg write_failed_q;

  wire take_write = s_axil_awvalid_i && s_axil_wvalid_i && !write_taken_q &&
                    (!s_axil_bvalid_o || s_axil_bready_i);
  wire take_read = s_axil_arvalid_i && !rd_o && (!s_axil_rvalid_o || s_axil_rready_i);

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      write_taken_q   <= 1'b0;
      wr_o            <= 1'b0;
      s_axil_bvalid_o <= 1'b0;
      rd_o            <= 1'b0;
      s_axil_rvalid_o <= 1'b0;
    end else begin
      write_taken_q   <= take_write;
      wr_o            <= take_write && &s_axil_wstrb_i;
      s_axil_bvalid_o <= write_taken_q || (s_axil_bvalid_o && !s_axil_bready_i);
      rd_o            <= take_read;
      s_axil_rvalid_o <= rd_o || (s_axil_rvalid_o && !s_axil_rready_i);
    end
  end

  always @(posedge clk_i) begin
    if (write_taken_q) write_failed_q <= !wr_o || wr_error_i;
    if (rd_o) s_axil_rdata_o <= rd_data_i;
  end

  assign s_axil_awready_o = write_taken_q;
  assign s_axil_wready_o  = write_taken_q;
  assign s_axil_bresp_o   = {write_failed_q, 1'b0};
  assign s_axil_arready_o = rd_o;
  assign s_axil_rresp_o   = 2'b00;
  assign wr_addr_o        = s_axil_awaddr_i;
  assign wr_data_o        = s_axil_wdata_i;
  assign rd_addr_o        = s_axil_araddr_i;

endmodule

`default_nettype wire
