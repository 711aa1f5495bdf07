// vf_qspi_ctrl, whatever software and the streams do: its AXI ports keep the protocol, its pins keep
// the programmed gaps, it never drives a lane that the chip may drive, and its receive queue is
// never full when a byte arrives. Nothing is assumed but AXI's own rules.
//
// prove: depth=5 cover=40
`default_nettype none

module vf_qspi_ctrl_proof (
    input wire        clk_i,
    input wire        rst_ni,
    input wire [ 7:0] s_axil_awaddr_i,
    input wire        s_axil_awvalid_i,
    input wire [31:0] s_axil_wdata_i,
    input wire [ 3:0] s_axil_wstrb_i,
    input wire        s_axil_wvalid_i,
    input wire        s_axil_bready_i,
    input wire [ 7:0] s_axil_araddr_i,
    input wire        s_axil_arvalid_i,
    input wire        s_axil_rready_i,
    input wire [ 7:0] s_axis_tdata_i,
    input wire        s_axis_tvalid_i,
    input wire        m_axis_tready_i,
    input wire [ 3:0] pads_sio_i
);

  `include "vf_qspi_regs.vh"

  wire s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o, s_axil_arready_o, s_axil_rvalid_o;
  wire s_axis_tready_o, m_axis_tlast_o, m_axis_tvalid_o, irq_o, pads_cs_n_o;
  wire [1:0] s_axil_bresp_o, s_axil_rresp_o, pads_sclk_o, pads_phase_o;
  wire [3:0] pads_sio_o, pads_sio_oe_o;
  wire [7:0] m_axis_tdata_o;
  wire [31:0] s_axil_rdata_o;

  vf_qspi_ctrl dut (.*);
  vf_axil_props axil (.*);
  vf_channel_props #(9, 0) out (
      clk_i, rst_ni, 1'b0, m_axis_tvalid_o, m_axis_tready_i, {m_axis_tlast_o, m_axis_tdata_o});

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;
  always @* if (!started_q) assume (!rst_ni);

  `define VF_PEEK(range, name, path) (* hierconn *) wire range path ; wire range name = path ;
  `VF_PEEK(, busy, \dut.registers.busy_q )
  `VF_PEEK(, start, \dut.start )
  `VF_PEEK(, done, \dut.done )
  `VF_PEEK(, timed_out, \dut.timed_out )
  `VF_PEEK(, aborted, \dut.aborted )
  `VF_PEEK(, mode3, \dut.mode3 )
  `VF_PEEK(, wp_n, \dut.wp_n )
  `VF_PEEK(, frame, \dut.frame )
  `VF_PEEK(, item_valid, \dut.item_valid )
  `VF_PEEK(, item_taken, \dut.item_taken )
  `VF_PEEK(, item_send, \dut.item_send )
  `VF_PEEK(, item_receive, \dut.item_receive )
  `VF_PEEK(, rx_valid, \dut.rx_valid )
  `VF_PEEK(, queue_push, \dut.queue_push )
  `VF_PEEK(, queue_ready, \dut.unused_queue_ready )
  `VF_PEEK([1:0], opcode_lanes, \dut.opcode_lanes )
  `VF_PEEK([1:0], addr_lanes, \dut.addr_lanes )
  `VF_PEEK([1:0], data_lanes, \dut.data_lanes )
  `VF_PEEK([1:0], data, \dut.data )
  `VF_PEEK([1:0], item_lanes, \dut.item_lanes )
  `VF_PEEK([2:0], addr_bytes, \dut.addr_bytes )
  `VF_PEEK([3:0], cs_setup, \dut.cs_setup )
  `VF_PEEK([3:0], cs_hold, \dut.cs_hold )
  `VF_PEEK([4:0], capture, \dut.capture )
  `VF_PEEK([4:0], queued, \dut.queued )
  `VF_PEEK([5:0], item_periods, \dut.item_periods )
  `VF_PEEK([5:0], dummy, \dut.dummy )
  `VF_PEEK([7:0], divider, \dut.divider )
  `VF_PEEK([7:0], cs_high, \dut.cs_high )
  `VF_PEEK([7:0], release_clocks, \dut.release_clocks )
  `VF_PEEK([7:0], settle, \dut.settle )
  `VF_PEEK(, issued, \dut.sequencer.issued_q )
  `VF_PEEK(, popped, \dut.sequencer.popped_q )
  `VF_PEEK([1:0], addr_index, \dut.sequencer.addr_index_q )
  `VF_PEEK([4:0], reserved, \dut.sequencer.reserved_q )
  `VF_PEEK([2:0], state, \dut.sequencer.state_q )
  `VF_PEEK(, selected, \dut.phy.selected_q )
  `VF_PEEK(, running, \dut.phy.running_q )
  `VF_PEEK(, cs_setup_done, \dut.phy.cs_setup_done_q )
  `VF_PEEK(, resting_mode3, \dut.phy.mode3_q )
  `VF_PEEK(, resting_wp_n, \dut.phy.wp_n_q )
  `VF_PEEK(, settling, \dut.phy.settling_q )
  `VF_PEEK(, any_tristated, \dut.phy.any_tristated_q )
  `VF_PEEK(, period_over, \dut.phy.period_over_q )
  `VF_PEEK(, item_over, \dut.phy.item_over_q )
  `VF_PEEK(, risen, \dut.phy.risen_q )
  `VF_PEEK(, send, \dut.phy.send_q )
  `VF_PEEK(, receive, \dut.phy.receive_q )
  `VF_PEEK(, begin_period, \dut.phy.begin_period )
  `VF_PEEK(, rose, \dut.phy.rose_q )
  `VF_PEEK(, rose_byte_end, \dut.phy.rose_byte_end_q )
  `VF_PEEK([1:0], lanes, \dut.phy.lanes_q )
  `VF_PEEK([3:0], tristated, \dut.phy.tristated_q )
  `VF_PEEK([5:0], periods, \dut.phy.periods_q )
  `VF_PEEK([7:0], gap, \dut.phy.gap_q )
  `VF_PEEK([7:0], clocks, \dut.phy.clocks_q )
  `VF_PEEK([9:0], sample_line, \dut.phy.sample_line_q )
  `VF_PEEK([9:0], byte_end_line, \dut.phy.byte_end_line_q )
  `VF_PEEK(, stored, \dut.queue.stored_q )
  `VF_PEEK([3:0], write, \dut.queue.write_q )
  `VF_PEEK([3:0], read, \dut.queue.read_q )

  // ---- The chip's turn, worked out from the registers alone ----
  // Unless the operation writes, its data lanes are the chip's once opcode and address are out.

  wire in_idle, in_opcode, in_addr, in_dummy, in_data, in_close, in_check, in_pause;
  assign {in_pause, in_check, in_close, in_data, in_dummy, in_addr, in_opcode, in_idle} =
      8'd1 << state;

  wire writes = data == DATA_WRITE;
  wire [5:0] addr_periods = 6'd8 >> addr_lanes;
  wire [3:0] data_mask = data_lanes == LANES_1 ? 4'b0010 : data_lanes == LANES_2 ? 4'b0011 : 4'b1111;
  wire quad = opcode_lanes == LANES_4 || addr_lanes == LANES_4 || data_lanes == LANES_4;

  reg [5:0] header_left_q;  // Periods of opcode and address that have not begun.
  reg chips_turn_q;
  reg clocking_q;  // These two are a clock later, like the pads ports.
  reg [3:0] chip_lanes_q;

  always @(posedge clk_i) begin
    if (in_opcode) header_left_q <= (6'd8 >> opcode_lanes) + ({addr_bytes, 3'd0} >> addr_lanes);
    else if (begin_period && header_left_q != 0) header_left_q <= header_left_q - 6'd1;
    if (begin_period) chips_turn_q <= header_left_q == 0 && !writes;
    clocking_q   <= rst_ni && running;
    chip_lanes_q <= rst_ni && running && chips_turn_q ? data_mask : 4'b0000;
  end

  wire [7:0] into, high_for, low_for, quiet_for, level_for;
  wire [3:0] theirs;
  wire unsettled;

  vf_qspi_pin_props pins (
      clk_i, rst_ni, pads_cs_n_o, pads_sclk_o, pads_sio_o, pads_sio_oe_o,
      clocking_q, chip_lanes_q, quad,
      divider, mode3, wp_n, cs_setup, cs_hold, cs_high, release_clocks, settle,
      into, high_for, low_for, quiet_for, level_for, theirs, unsettled);

  always @(posedge clk_i) begin
    if (started_q) begin
      if (queue_push) assert (queue_ready);
      if (s_axis_tready_o) assert (busy && writes);
      if (!pads_cs_n_o) assert (busy);
    end
  end

  // ---- Covers ----
  // Left to find six register writes by itself, the solver takes a long time. So each cover also
  // asks that the inputs have followed this script, which restricts no assertion.

  (* anyconst *) reg [1:0] story;  // The data phase. DATA_NONE stands for a WRITE that is aborted.
  reg [2:0] step_q = 3'd0;
  reg scripted_q = 1'b1;
  reg [39:0] script;

  wire [31:0] quad_op = LANES_4 << OP_OPCODE_LANES_LSB | LANES_4 << OP_DATA_LANES_LSB |
                        (story == DATA_NONE ? DATA_WRITE : story) << OP_DATA_LSB;

  always @* begin
    case (step_q)
      0: script = {REG_GAPS, 32'd0};
      1: script = {REG_BUS, 32'd1 << BUS_WP_N_BIT};
      2: script = story == DATA_POLL ? {REG_POLL, 32'h0101} : {REG_LENGTH, 32'd1};
      3: script = {REG_OP, quad_op};
      default: script = {REG_ABORT, 31'd0, story == DATA_NONE};
    endcase
  end

  always @(posedge clk_i) begin
    if (started_q) begin
      if (s_axil_awready_o && step_q < 4) step_q <= step_q + 3'd1;
      scripted_q <= scripted_q && rst_ni && {s_axil_awaddr_i, s_axil_wdata_i} == script &&
                    &s_axil_wstrb_i && s_axil_bready_i && !s_axil_arvalid_i && pads_sio_i == 0 &&
                    s_axil_awvalid_i == $past(rst_ni) && s_axil_wvalid_i == $past(rst_ni) &&
                    s_axis_tvalid_i && m_axis_tready_i;
    end
    if (started_q && scripted_q) begin
      cover (story == DATA_READ && unsettled);
      cover (story == DATA_READ && pads_sclk_o == 2'b10 && theirs == 4'b1111);
      cover (story == DATA_READ && m_axis_tvalid_o && m_axis_tlast_o);
      cover (story == DATA_WRITE && done);
      cover (story == DATA_POLL && in_pause);
      cover (story == DATA_NONE && aborted);
    end
  end

  // ---- What induction needs ----

  wire in_frame = in_addr || in_dummy || in_data || in_close;
  wire [5:0] header_to_issue = in_addr ? {addr_index + 3'd1, 3'd0} >> addr_lanes : 6'd0;
  wire [5:0] header_offered = item_valid && item_send ? item_periods : 6'd0;
  wire [5:0] header_shifting = send && !item_over ? periods - 6'd1 : 6'd0;
  wire [3:0] in_ram = write - read;
  wire [7:0] next_into = clocking_q && into != divider ? into + 8'd1 : 8'd0;
  wire [9:0] entry = 10'b100 << capture[4:2];

  reg [4:0] under_way;  // Bytes between the sequencer and the queue.
  integer i;
  always @* begin
    under_way = (item_valid && item_receive) + (running && receive && !(item_over && risen)) +
                rose_byte_end + rx_valid;
    for (i = 0; i < 10; i = i + 1) under_way = under_way + byte_end_line[i];
  end

  always @(posedge clk_i) begin
    if (started_q) begin
      // Registers and sequencer.
      assert (opcode_lanes != 3 && addr_lanes != 3 && data_lanes != 3 && addr_bytes <= 4);
      assert (busy == (!in_idle || start || done || timed_out || aborted));
      if (!in_frame) assert (!frame && !item_valid && !selected && !rose && sample_line == 0);
      if (in_frame && !in_close) assert (frame);
      if (item_valid) assert (frame && item_periods != 0);
      if (frame && !selected) assert (item_valid && item_send);
      if (in_dummy) assert (dummy != 0);
      if (in_data) assert (data != DATA_NONE);
      if (item_valid && !quad) assert (item_lanes < LANES_4);
      if (item_valid && !item_send) assert (!in_addr && !writes && item_lanes == data_lanes);
      if (item_valid && item_receive) assert (!item_send && !in_dummy && data != DATA_NONE);
      if (in_frame && !writes) begin
        assert ({2'b00, header_left_q} == {2'b00, header_to_issue} + header_offered + header_shifting);
      end

      // SCLK and the shift register.
      if (running) assert ((selected && cs_setup_done) || (selected && !frame));
      if (running) assert (clocks <= divider && period_over == (clocks == 0));
      if (running) assert (periods != 0 && item_over == (periods == 1));
      if (running) assert (next_into == divider - clocks && risen == (clocks < divider >> 1));
      else assert (period_over && item_over && next_into == 0);
      if (clocking_q) assert (into <= divider);
      if (running && !send) assert (lanes == data_lanes && !writes && header_left_q == 0);
      if (running && !writes) assert (chips_turn_q == !send);
      if (running && writes) assert (!chips_turn_q);
      if (running && receive) assert (!send && data != DATA_NONE);
      if (selected && (running || send) && !quad) assert (lanes < LANES_4);
      if (selected && !quad) assert (tristated[3:2] == 2'b00);

      // Gaps.
      assert (gap >= 2 && any_tristated == (tristated != 0));
      if (selected) assert ({resting_mode3, resting_wp_n} == {mode3, wp_n} && !settling);
      if (!selected && pads_cs_n_o) assert (high_for + 9'd3 >= gap);
      if (selected && !pads_cs_n_o) assert (low_for + 9'd3 >= gap);
      if (selected && !clocking_q) assert (quiet_for + 9'd3 >= gap);
      if (selected && (cs_setup_done || running))
        assert (!pads_cs_n_o && low_for + 9'd2 >= cs_setup);
      if (unsettled) assert (level_for + 9'd3 >= gap && (settling || $past(settling)));
      assert ((theirs & ~tristated & ~$past(tristated)) == 4'b0000);

      // The receive queue.
      assert (sample_line < {entry, 1'b0} && (byte_end_line & ~sample_line) == 0);
      assert (reserved <= 16 && queued <= 16);
      assert ({1'b0, reserved} + (issued && data == DATA_READ) ==
              {1'b0, queued} + popped + (data == DATA_READ ? under_way : 5'd0));
      assert ({1'b0, in_ram} + m_axis_tvalid_o == queued && stored == (in_ram != 0));
      if (queued > 1) assert (m_axis_tvalid_o);
    end
  end

endmodule

`default_nettype wire
