// vf_nor_ctrl, whatever software, the masters and the chip do:
//   - AXI4-Lite and the AXI4 window keep the protocol, and no beat is lost or made up.
//   - The stream's queue is never read while it is empty.
//   - The PHY gets requests of the kind that vf_nor_phy_proof assumes.
//   - The chip is not selected while RESET# is low.
//   - A suspend waits for the gap, and the window never reads the suspended sector.
//
// The short power-up and the slow clock only bring the covers within reach. The covers deep
// inside a command have runs of their own, in which software only ever starts SCRIPTED_OP.
//
// prove: depth=5 cover=20
// prove: depth=2 cover=40 bounded slow SCRIPTED_OP=3
// prove: depth=2 cover=80 bounded slow SCRIPTED_OP=4
`default_nettype none

module vf_nor_ctrl_proof #(
    parameter SCRIPTED_OP = 0
) (
    input wire clk_i, rst_ni, byte_mode_i,
    input wire [7:0] s_axil_awaddr_i, s_axil_araddr_i,
    input wire [31:0] s_axil_wdata_i,
    input wire [3:0] s_axil_wstrb_i,
    input wire s_axil_awvalid_i, s_axil_wvalid_i, s_axil_bready_i, s_axil_arvalid_i, s_axil_rready_i,
    input wire [7:0] s_axis_tdata_i,
    input wire s_axis_tvalid_i,
    input wire [3:0] s_axi_arid_i,
    input wire [25:0] s_axi_araddr_i,
    input wire [7:0] s_axi_arlen_i,
    input wire [2:0] s_axi_arsize_i,
    input wire [1:0] s_axi_arburst_i,
    input wire s_axi_arvalid_i, s_axi_rready_i,
    input wire [15:0] nor_dq_i,
    input wire nor_ry_by_ni
);

  `include "vf_nor_regs.vh"

  wire irq_o, s_axil_awready_o, s_axil_wready_o, s_axil_bvalid_o, s_axil_arready_o, s_axil_rvalid_o;
  wire s_axis_tready_o, s_axi_arready_o, s_axi_rlast_o, s_axi_rvalid_o;
  wire [1:0] s_axil_bresp_o, s_axil_rresp_o, s_axi_rresp_o;
  wire [31:0] s_axil_rdata_o, s_axi_rdata_o;
  wire [3:0] s_axi_rid_o;
  wire nor_ce_no, nor_oe_no, nor_we_no, nor_reset_no, nor_wp_no, nor_byte_no;
  wire [24:0] nor_a_o;
  wire [15:0] nor_dq_o, nor_dq_oe_o;

  vf_nor_ctrl #(.CLK_HZ(1_000_000), .POWER_UP_US(0)) dut (.*);
  vf_axil_props axil (.*);
  vf_channel_props #(39, 0) r (
      clk_i, rst_ni, 1'b0, s_axi_rvalid_o, s_axi_rready_i,
      {s_axi_rid_o, s_axi_rresp_o, s_axi_rlast_o, s_axi_rdata_o});

  reg started_q = 1'b0;
  always @(posedge clk_i) started_q <= 1'b1;
  always @* if (!started_q) assume (!rst_ni);

  // ---- The burst that the master waits for

  reg [8:0] beats_due_q;
  reg [3:0] id_q;
  reg illegal_q;
  wire burst_taken = s_axi_arvalid_i && s_axi_arready_o;
  wire beat_taken = s_axi_rvalid_o && s_axi_rready_i;

  always @(posedge clk_i) begin
    if (beat_taken) beats_due_q <= beats_due_q - 1;
    if (burst_taken) begin
      beats_due_q <= s_axi_arlen_i + 1;
      id_q        <= s_axi_arid_i;
      illegal_q   <= s_axi_arsize_i > 2 || s_axi_arburst_i == 3;
    end
    if (!rst_ni) beats_due_q <= 0;
  end

  // ---- Inside

  (* hierconn *) wire \dut.window_granted , \dut.window_waits , \dut.window_page , \dut.read_ready ;
  (* hierconn *) wire \dut.script_read , \dut.script_write , \dut.script_done , \dut.start ;
  (* hierconn *) wire \dut.rsp_valid , \dut.rsp_for_window , \dut.phy_idle , \dut.busy ;
  (* hierconn *) wire \dut.start_suspend , \dut.queue_pop , \dut.flush , \dut.suspended ;
  (* hierconn *) wire [2:0] \dut.rsp_tag , \dut.result ;
  (* hierconn *) wire [3:0] \dut.op , \dut.phy.tag_q , \dut.sequencer.state_q ;
  (* hierconn *) wire [6:0] \dut.count , \dut.window.addr_mask_q ;
  (* hierconn *) wire [7:0] \dut.level , \dut.phy.phase_q , \dut.script.words_q ;
  (* hierconn *) wire [25:0] \dut.address , \dut.window_addr ;
  (* hierconn *) wire \dut.phy.last_q , \dut.sequencer.gap_over , \dut.sequencer.in_script_q ;
  (* hierconn *) wire \dut.sequencer.scripted , \dut.sequencer.suspending_q ;
  (* hierconn *) wire [4:0] \dut.script.step_q ;
  (* hierconn *) wire \dut.script.began_q , \dut.script.ended_q , \dut.script.final_write ;
  (* hierconn *) wire \dut.script.aborting_q , \dut.queue.fifo.out_valid_o , \dut.queue.fifo.stored_q ;
  (* hierconn *) wire [8:0] \dut.window.beats_q ;
  (* hierconn *) wire [3:0] \dut.window.pending_q , \dut.window.queue.level_o ;
  (* hierconn *) wire \dut.window.beat_whole_q , \dut.window.queue.stored_q ;

  // Of the sequencer, and of the script.
  localparam AWAIT_DATA = 1, ISSUE = 2, SECOND_POLL = 5, RECOVER = 7, SUSPENDED = 9, RESUME = 10;
  localparam DRAIN = 11, RESET_LOW = 12;
  localparam NONE = 0, READ = 1, UNLOCK_1 = 3, UNLOCK_2 = 4;
  localparam BUFFER_LOAD = 6, BUFFER_COUNT = 7, BUFFER_DATA = 8, LAST_STEP = 16;

  wire [3:0] state = \dut.sequencer.state_q ;
  wire [4:0] step = \dut.script.step_q ;
  wire window_reads = \dut.window_granted && \dut.window_waits ;
  wire phy_reads = |\dut.phy.phase_q [2:1];
  wire page_may_be_open = |\dut.phy.phase_q [3:1];

  always @* begin
    if (started_q) begin
      if (s_axi_arready_o) assert (beats_due_q == 0);
      if (s_axi_rvalid_o) assert (beats_due_q != 0 && s_axi_rlast_o == (beats_due_q == 1));
      if (beats_due_q != 0) assert (s_axi_rid_o == id_q && s_axi_rresp_o == {illegal_q, 1'b0});
      if (\dut.window.beat_whole_q ) assert (\dut.window.queue.level_o < 8);

      if (\dut.queue_pop ) assert (\dut.queue.fifo.out_valid_o );

      assert ($onehot0({\dut.window_granted , \dut.script_read , \dut.script_write }));
      if (\dut.window_page && page_may_be_open) assert (\dut.window_addr [25:4] == nor_a_o[24:3]);

      if (!nor_reset_no) assert (nor_ce_no);
      if (!nor_oe_no) assert (nor_dq_oe_o[14:0] == 0);

      if (\dut.start ) assert (!\dut.busy );
      if (\dut.start_suspend ) assert (\dut.sequencer.gap_over && \dut.op == OP_SECTOR_ERASE);
      if (window_reads && (state == SUSPENDED || state == RESUME)) begin
        assert (\dut.window_addr [25:17] != \dut.address [25:17]);
      end

      if (SCRIPTED_OP == OP_BUFFER_PROGRAM) cover (\dut.queue_pop );
      else if (SCRIPTED_OP == OP_SECTOR_ERASE) cover (window_reads && \dut.suspended );
      else begin
        cover (beat_taken && s_axi_rlast_o && \dut.window_page );
        cover (s_axi_rvalid_o && !s_axi_rready_i && \dut.window.pending_q > 4);
        cover (irq_o);
        cover (!nor_we_no && \dut.window_waits );
      end
    end
  end

  // A cover under more assumptions is still a witness. With free inputs the solver takes far too
  // long to rule out the shorter traces, so the script fixes them all: the window asks for another
  // sector, and the chip toggles Q6 until it is suspended.
  reg running_q = 1'b0;
  always @(posedge clk_i) running_q <= rst_ni;

  wire toggles = running_q && state == SECOND_POLL && !\dut.sequencer.suspending_q ;

  always @* begin
    if (SCRIPTED_OP != 0) begin
      assume (rst_ni == started_q && !byte_mode_i && nor_ry_by_ni && nor_dq_i == {toggles, 6'd0});
      assume (s_axis_tvalid_i && s_axis_tdata_i == 0 && s_axil_bready_i && s_axil_rready_i);
      assume (s_axil_araddr_i == REG_STATUS && s_axil_arvalid_i == running_q);
      assume (s_axil_awaddr_i == REG_COMMAND && s_axil_wdata_i == (SCRIPTED_OP | 31 << 8));
      assume (s_axil_wstrb_i == 4'hF && s_axil_awvalid_i == running_q && s_axil_wvalid_i == running_q);
      assume (s_axi_araddr_i == 1 << 17 && s_axi_arvalid_i == (running_q && state == ISSUE));
      assume ({s_axi_arid_i, s_axi_arlen_i, s_axi_arsize_i, s_axi_arburst_i} == 0 && s_axi_rready_i);
    end
  end

  // ---- For induction

  wire [8:0] beats_to_request = \dut.window.beats_q + 1;
  wire [4:0] beats_under_way = (phy_reads && &\dut.phy.tag_q [3:2]) +
                               (\dut.rsp_valid && \dut.rsp_for_window && \dut.rsp_tag [2]) +
                               \dut.window.beat_whole_q + \dut.window.queue.level_o ;

  // A step's one token travels through these places.
  wire script_in_phy = phy_reads && !\dut.phy.tag_q [3];
  wire script_answered = \dut.rsp_valid && !\dut.rsp_for_window ;
  wire [5:0] token = {\dut.script.began_q , \dut.script_read , \dut.script_write , script_in_phy,
                      script_answered, \dut.script.ended_q };

  wire programs_buffer = state == ISSUE && \dut.op == OP_BUFFER_PROGRAM;
  wire unlocking = step == UNLOCK_1 || step == UNLOCK_2;
  wire announcing = step == BUFFER_LOAD || step == BUFFER_COUNT;
  wire [7:0] words_to_send = \dut.script.words_q + 2;

  always @* begin
    if (started_q) begin
      assert ($onehot(\dut.phy.phase_q ) && (\dut.phy.last_q || !\dut.phy_idle ));
      assert (nor_ce_no == (\dut.phy_idle || \dut.phy.phase_q [4]));
      assert (nor_oe_no == !(|\dut.phy.phase_q [3:2]));

      assert (beats_to_request <= 256 && \dut.window.pending_q <= 8);
      if (beats_to_request != 0 && \dut.window.addr_mask_q [6]) assert (\dut.window.addr_mask_q [4]);
      assert (beats_due_q == beats_to_request + \dut.window.pending_q );
      assert (\dut.window.pending_q == beats_under_way);
      assert (\dut.window.queue.level_o >= s_axi_rvalid_o);
      assert (\dut.window.queue.stored_q == (\dut.window.queue.level_o > s_axi_rvalid_o));
      if (\dut.window.queue.level_o > 1) assert (s_axi_rvalid_o);

      assert (step <= LAST_STEP && \dut.sequencer.in_script_q == (step != NONE));
      assert (step == NONE ? token == 0 : $onehot(token));
      if (step != NONE) assert (\dut.sequencer.scripted && !\dut.window_granted );
      if (\dut.script_read || script_in_phy || script_answered) assert (step == READ);
      if (\dut.script_write ) assert (step != READ);
      assert (\dut.script_done == (\dut.script.ended_q && (step == READ || \dut.script.final_write )));

      if (!nor_reset_no) assert (state == DRAIN || state == RESET_LOW);
      if (!nor_reset_no || state == RESET_LOW) assert (\dut.phy_idle && !\dut.window_granted );

      assert (\dut.level <= 128 && \dut.level >= \dut.queue.fifo.out_valid_o );
      assert (\dut.queue.fifo.stored_q == (\dut.level > \dut.queue.fifo.out_valid_o ));
      if (unlocking) assert (\dut.script.aborting_q ? state == RECOVER : state == ISSUE);
      if (announcing || step == BUFFER_DATA) assert (programs_buffer);
      if (programs_buffer && (step == NONE || unlocking || announcing)) begin
        assert (\dut.level > \dut.count && \dut.script.words_q == \dut.count );
      end
      if (state == AWAIT_DATA) assert (\dut.script.words_q == \dut.count && \dut.op == OP_BUFFER_PROGRAM);
      if (step == BUFFER_DATA) assert (words_to_send != 0 && \dut.level >= words_to_send);
    end
  end

endmodule

`default_nettype wire
