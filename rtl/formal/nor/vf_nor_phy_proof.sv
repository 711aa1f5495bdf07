// vf_nor_phy keeps its programmed gaps at the pins and never drives against the chip, for every
// value of the counts, both widths, and any order of requests.
//
// prove: depth=3 cover=16
`default_nettype none

module vf_nor_phy_proof (
    input wire        clk_i,
    input wire        rst_ni,
    input wire        req_read_i,
    input wire        req_write_i,
    input wire        req_page_i,
    input wire [25:0] req_addr_i,
    input wire [15:0] req_data_i,
    input wire        req_tag_i,
    input wire [15:0] dq_i
);

  (* anyconst *) reg byte_mode_i;
  (* anyconst *) reg [7:0] setup_i, access_i, page_i, float_i, pulse_i, hold_i;

  wire read_ready_o, write_ready_o, idle_o, rsp_valid_o, rsp_tag_o, ce_no, oe_no, we_no;
  wire [24:0] a_o;
  wire [15:0] dq_o, dq_oe_o, rsp_data_o;

  vf_nor_phy dut (.*);

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;

  // vf_nor_ctrl_proof shows that the controller keeps the last two.
  always @* begin
    if (!started_q) assume (!rst_ni);
    assume (!(req_read_i && req_write_i));
    if (req_read_i && req_page_i && !oe_no) assume (req_addr_i[25:4] == a_o[24:3]);
  end

  wire [25:0] address = {a_o, byte_mode_i && dq_o[15]};
  wire [15:0] data_lines = byte_mode_i ? 16'h00FF : 16'hFFFF;
  wire driving = |(dq_oe_o & data_lines);

  // What the edge that began this clock did to the pins. CE# counts as part of the address.
  reg running_q, oe_q, we_q, hold_ran_q;
  reg [26:0] address_q;
  reg [16:0] data_q;

  wire address_moved = running_q && {ce_no, address} != address_q;
  wire page_moved = running_q && {ce_no, address[25:4]} != address_q[26:4];
  wire data_moved = running_q && {driving, driving ? dq_o : 16'd0} != data_q;
  wire oe_fell = running_q && oe_q && !oe_no, oe_rose = running_q && !oe_q && oe_no;
  wire we_fell = running_q && we_q && !we_no, we_rose = running_q && !we_q && we_no;

  wire setup_runs, access_runs, page_runs, float_runs, pulse_runs, hold_runs;
  wire access_ended, page_ended;
  wire [7:0] setup_rest, access_rest, page_rest, float_rest, pulse_rest, hold_rest;

  always @(posedge clk_i) begin
    running_q  <= rst_ni;
    oe_q       <= oe_no;
    we_q       <= we_no;
    hold_ran_q <= rst_ni && hold_runs;
    address_q  <= {ce_no, address};
    data_q     <= {driving, driving ? dq_o : 16'd0};
  end

  // SETUP also follows HOLD where the next cycle has the same address and data.
  wire setup_begins = oe_no && !ce_no && (address_moved || data_moved || (hold_ran_q && !hold_runs));

  vf_nor_gap setup (clk_i, rst_ni, setup_begins, setup_i, setup_runs, setup_rest, );
  vf_nor_gap access (clk_i, rst_ni, oe_fell, access_i, access_runs, access_rest, access_ended);
  vf_nor_gap page (clk_i, rst_ni, address_moved && !oe_no, page_i, page_runs, page_rest, page_ended);
  vf_nor_gap float (clk_i, rst_ni, oe_rose && ce_no, float_i, float_runs, float_rest, );
  vf_nor_gap pulse (clk_i, rst_ni, we_fell, pulse_i, pulse_runs, pulse_rest, );
  vf_nor_gap hold (clk_i, rst_ni, we_rose, hold_i, hold_runs, hold_rest, );

  // Whether the chip may be driving: from the fall of OE# until FLOAT after it is deselected.
  reg read_q;
  wire in_read = !oe_no || (read_q && !ce_no);
  always @(posedge clk_i) read_q <= rst_ni && in_read;

  always @(posedge clk_i) begin
    if (started_q) begin
      assert (oe_no || we_no);
      if (!oe_no || !we_no) assert (!ce_no && !setup_runs && !hold_runs);

      assert (pulse_runs == !we_no);
      if (!we_no) assert ((dq_oe_o & data_lines) == data_lines);
      if (!we_no || hold_runs) assert (!address_moved && !data_moved);

      // Only the address within the page moves under a low OE#.
      if (oe_fell) assert (!address_moved);
      if (!oe_no) assert (!page_moved);
      // rsp_valid_o follows the edge that captured.
      if (rsp_valid_o) assert (!oe_q && access_ended && page_ended && rsp_data_o == $past(dq_i));

      if (running_q && read_q && ce_no) assert (oe_rose);
      if (in_read || float_runs) assert (!driving);
      if (byte_mode_i) assert (dq_oe_o[14:8] == 0 && dq_oe_o[15]);

      cover (rsp_valid_o && $past(rsp_valid_o) && page_moved && !ce_no);
      cover (driving && $past(float_runs) && float_i == 2 && byte_mode_i);
      cover (we_fell && $past(hold_runs, 2) && hold_i == 1 && pulse_i == 1);
      cover (oe_fell && $past(hold_runs, 3) && setup_i == 1);
    end
  end

  // ---- For induction: a gap runs only in its own phase, and ends no later.

  (* hierconn *) wire [7:0] \dut.phase_q , \dut.count_q ;
  (* hierconn *) wire \dut.last_q ;

  wire holding, pulsing, write_setup, floating, open, reading, read_setup, idle;
  assign {holding, pulsing, write_setup, floating, open, reading, read_setup, idle} = \dut.phase_q ;
  wire writing = write_setup || pulsing || holding;
  wire [7:0] rest = \dut.count_q ;

  always @* begin
    if (started_q) begin
      assert ($onehot(\dut.phase_q ));
      assert (\dut.last_q == (idle || rest == 0));
      assert (ce_no == (idle || floating) && oe_no == !(reading || open) && we_no == !pulsing);
      assert ((dq_oe_o & data_lines) == (writing ? data_lines : 0));
      if (writing) assert (!in_read);

      if (setup_runs) assert ((read_setup || write_setup) && setup_rest == rest);
      if (access_runs) assert (reading && access_rest == rest);
      if (page_runs) assert (reading && page_rest == rest);
      if (float_runs) assert (floating && float_rest == rest);
      if (pulse_runs) assert (pulse_rest == rest);
      assert (hold_runs == holding && (!holding || hold_rest == rest));
    end
  end

endmodule

`default_nettype wire
