// vf_axil_slave keeps the protocol, and each access is exactly one pulse with its own address,
// data and answer.
//
// prove: depth=5 cover=8
`default_nettype none

module vf_axil_slave_proof (
    input wire        clk_i,
    input wire        rst_ni,
    input wire [ 7:0] s_axil_awaddr_i, s_axil_araddr_i,
    input wire [31:0] s_axil_wdata_i, rd_data_i,
    input wire [ 3:0] s_axil_wstrb_i,
    input wire        s_axil_awvalid_i, s_axil_wvalid_i, s_axil_bready_i,
    input wire        s_axil_arvalid_i, s_axil_rready_i, wr_error_i
);

  wire s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o, s_axil_arready_o, s_axil_rvalid_o;
  wire wr_o, rd_o;
  wire [1:0] s_axil_bresp_o, s_axil_rresp_o;
  wire [7:0] wr_addr_o, rd_addr_o;
  wire [31:0] s_axil_rdata_o, wr_data_o;

  vf_axil_slave dut (.*);
  vf_axil_props axil (.*);

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;
  always @* if (!started_q) assume (!rst_ni);

  wire write = s_axil_wvalid_i && s_axil_wready_o;
  wire read = s_axil_arvalid_i && s_axil_arready_o;

  always @(posedge clk_i) begin
    if (started_q) begin
      assert (wr_o == (write && s_axil_wstrb_i == 4'hF));
      assert (rd_o == read);
      if (wr_o) begin
        assert (wr_addr_o == s_axil_awaddr_i && wr_data_o == s_axil_wdata_i);
        assert ($stable(wr_addr_o) && $stable(wr_data_o));
      end
      if (rd_o) assert (rd_addr_o == s_axil_araddr_i && $stable(rd_addr_o));
      if ($past(rst_ni && write)) assert (s_axil_bresp_o == ($past(wr_o && !wr_error_i) ? 0 : 2));
      if ($past(rst_ni && read)) assert (s_axil_rdata_o == $past(rd_data_i));

      cover (wr_o && $past(wr_o && rst_ni, 2) && rd_o && $past(rd_o, 2));
      cover (s_axil_bvalid_o && s_axil_bresp_o == 2 && !$past(wr_error_i));
    end
  end

endmodule

`default_nettype wire
