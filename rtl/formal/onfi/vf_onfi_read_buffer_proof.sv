// m_axis keeps the AXI4-Stream protocol, and gives each word's bytes once and in order. Without the
// BCH engine the port is wired straight to this module; vf_fifo_proof covers the queue inside it.
//
// prove: depth=3 cover=10 IO_WIDTH=16
// prove: depth=3 cover=10 IO_WIDTH=8
`default_nettype none

module vf_onfi_read_buffer_proof #(
    parameter IO_WIDTH = 8
) (
    input wire clk_i, rst_ni, clear_i,
    input wire [IO_WIDTH-1:0] data_i,
    input wire wide_i, ecc_i, last_i, valid_i, ready_i
);

  wire room_o, empty_o, ecc_o, last_o, valid_o;
  wire [7:0] data_o;

  vf_onfi_read_buffer #(.IO_WIDTH(IO_WIDTH), .DEPTH_LOG2(2)) dut (.*);
  vf_channel_props #(10, 0) m_axis (clk_i, rst_ni, clear_i, valid_o, ready_i, {ecc_o, last_o, data_o});

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;
  always @* if (!started_q) assume (!rst_ni);

  (* hierconn *) wire [IO_WIDTH-1:0] \dut.word ;
  (* hierconn *) wire \dut.wide , \dut.last , \dut.high_q , \dut.fifo.pop ;

  wire taken = valid_o && ready_i;
  wire two_bytes = IO_WIDTH == 16 && \dut.wide ;

  reg low_taken_q;
  always @(posedge clk_i) begin
    if (taken) low_taken_q <= two_bytes && !low_taken_q;
    if (!rst_ni || clear_i) low_taken_q <= 1'b0;

    if (started_q) begin
      assert (\dut.high_q == low_taken_q && (!low_taken_q || (valid_o && two_bytes)));
      assert (data_o == 8'(\dut.word >> 8 * low_taken_q));
      assert (\dut.fifo.pop == (taken && two_bytes == low_taken_q));
      assert (last_o == (\dut.last && two_bytes == low_taken_q));

      cover (taken && last_o && low_taken_q == (IO_WIDTH == 16) && $past(valid_o && !ready_i));
    end
  end

endmodule

`default_nettype wire
