// Whatever the instructions, vf_onfi_sequencer
//   - makes one kind of request at a time, as the PHY's proof assumes, and holds it;
//   - takes exactly a WRITE's bytes from s_axis, and hands each to the PHY;
//   - passes on exactly a READ's samples, and marks the last;
//   - ends every WAIT within the timeout, and starts nothing while halted.
//
// prove: depth=3 cover=18
`default_nettype none

module vf_onfi_sequencer_proof (
    input wire clk_i, rst_ni, clear_i,
    input wire [31:0] instr_i,
    input wire instr_valid_i, ecc_ok_i, halt_i,
    input wire [7:0] write_data_i, phy_sample_i,
    input wire write_valid_i, read_room_i, status_ready_i, result_room_i,
    input wire phy_ready_i, phy_sample_valid_i
);

  (* anyconst *) reg [31:0] timeout_i;

  wire instr_ready_o, active_o, halted_o, done_o, timed_out_o, invalid_o, stalled_o, wide_o, ecc_o;
  wire write_ready_o, read_valid_o, read_last_o, status_valid_o, phy_valid_o, phy_enable_o;
  wire phy_command_o, phy_address_o, phy_write_o, phy_read_o, phy_wait_o, phy_select_o, phy_protect_o;
  wire [7:0] status_o;
  wire [15:0] phy_data_o;

  vf_onfi_sequencer #(.IO_WIDTH(16), .CHIPS(4)) dut (.*);

  (* hierconn *) wire \dut.needs_low_byte_q , \dut.issued_read_q , \dut.progress_q ;
  (* hierconn *) wire \dut.poll_q , \dut.transfer_q , \dut.timed_out ;
  (* hierconn *) wire [2:0] \dut.state_q ;
  (* hierconn *) wire [15:0] \dut.cycles_q ;
  (* hierconn *) wire [7:0] \dut.low_byte_q ;
  (* hierconn *) wire [5:0] \dut.pending_q ;
  (* hierconn *) wire [32:0] \dut.watchdog_q ;

  wire in_idle, in_issue, in_finish, in_drain;
  wire in_poll_read, in_poll_retry, in_poll_pause, in_poll_result;
  assign {in_poll_result, in_poll_pause, in_poll_retry, in_poll_read,
          in_drain, in_finish, in_issue, in_idle} = 8'd1 << \dut.state_q ;

  wire [6:0] kinds = {phy_command_o, phy_address_o, phy_write_o, phy_read_o, phy_wait_o,
                      phy_select_o, phy_protect_o};

  vf_channel_props #(32, 1) queue (clk_i, rst_ni, clear_i, instr_valid_i, instr_ready_o, instr_i);
  vf_channel_props #(24, 0) request (clk_i, rst_ni, clear_i || \dut.timed_out , phy_valid_o,
                                     phy_ready_i, {kinds, phy_enable_o, phy_data_o});

  // ---- What the ports have shown ----------------------------------------------------------------

  reg started_q = 1'b0;
  reg [16:0] owed_q;  // Bytes of a WRITE, or samples of a READ.
  reg [15:0] bytes_q;  // The last two from s_axis.
  reg [5:0] in_flight_q;
  reg [33:0] waited_q;

  wire byte_taken = write_valid_i && write_ready_o;
  wire writing = active_o && phy_write_o;
  wire reading = active_o && phy_read_o && !\dut.poll_q ;
  wire polling = active_o && \dut.poll_q ;
  wire waiting = phy_valid_o && phy_wait_o;
  wire read_offered = phy_valid_o && phy_read_o;

  always @(posedge clk_i) begin
    started_q <= 1'b1;
    if (instr_ready_o) owed_q <= instr_i[15:0] << (instr_i[27:24] == 3 && instr_i[16]);
    else if (byte_taken || read_valid_o) owed_q <= owed_q - 1;
    if (byte_taken) bytes_q <= {write_data_i, bytes_q[15:8]};
    in_flight_q <= !rst_ni || clear_i ? 0 : in_flight_q + (read_offered && phy_ready_i) - phy_sample_valid_i;
    waited_q    <= waiting ? waited_q + 1 : 0;
  end

  // The PHY answers each read once, within 63 clocks, and takes one every second clock at most.
  always @* begin
    if (!started_q) assume (!rst_ni);
    assume (in_flight_q <= 33 && (in_flight_q != 0 || !phy_sample_valid_i));
  end

  always @(posedge clk_i) begin
    if (started_q) begin
      if (active_o) assert (kinds != 0 && (kinds & kinds - 7'd1) == 0);
      if (write_ready_o) assert (writing && owed_q != 0);
      if (writing && phy_valid_o && $past(!phy_valid_o))
        assert (phy_data_o == (wide_o ? bytes_q : bytes_q >> 8) && $past(byte_taken));
      if (read_valid_o) assert (reading && read_last_o == (owed_q == 1));
      if ($past(rst_ni && !clear_i && (writing || reading)) && !active_o) assert (owed_q == 0);
      if (waiting) assert (waited_q <= timeout_i + 34'd2);
      if (halted_o) assert (!instr_ready_o);

      cover (done_o && $past(writing && wide_o) && $past(byte_taken, 3) && $past(byte_taken, 6));
      cover (read_valid_o && read_last_o && $past(read_valid_o, 2));
      cover (status_valid_o && $past(in_poll_retry, 5) && $past(started_q, 5));
      cover (timed_out_o && $past(waiting) && timeout_i == 2);
      cover (timed_out_o && $past(polling));
      cover (stalled_o);
      cover (invalid_o);
    end
  end

  // ---- For the induction ------------------------------------------------------------------------

  wire [16:0] to_issue = in_issue ? \dut.cycles_q : 0;
  wire has_low_byte = wide_o && !\dut.needs_low_byte_q ;

  always @* begin
    if (started_q) begin
      assert (7'(\dut.pending_q ) + \dut.issued_read_q == 7'(in_flight_q) + read_offered);
      if (\dut.issued_read_q ) assert (read_offered);
      if (!active_o) assert (!phy_valid_o);
      if (!reading && !polling) assert (in_flight_q == 0);
      if (active_o) assert (\dut.transfer_q == (writing || reading) && (phy_read_o || !\dut.poll_q ));
      if (in_issue && \dut.transfer_q ) assert (\dut.cycles_q != 0);
      if (writing) assert (owed_q == (to_issue << wide_o) - has_low_byte && (wide_o || !\dut.needs_low_byte_q ));
      if (writing && has_low_byte) assert (in_issue && \dut.low_byte_q == bytes_q[15:8]);
      if (reading) assert (owed_q == to_issue + read_offered + in_flight_q && owed_q != 0);
      if (polling) assert (7'(in_flight_q) + read_offered == in_poll_read);
      if (in_finish) assert (!phy_read_o);
      if (in_drain) assert (reading);
      if (in_poll_read || in_poll_retry || in_poll_pause || in_poll_result) assert (polling);
      if (phy_valid_o && !\dut.transfer_q ) assert (!in_issue);
      if (waiting) assert (\dut.progress_q == (waited_q == 0));
      else if (in_issue) assert (waited_q == 0 || !phy_wait_o);
      if (waiting && waited_q != 0) assert (\dut.watchdog_q == 33'(timeout_i + 34'd1 - waited_q));
    end
  end

endmodule

`default_nettype wire
