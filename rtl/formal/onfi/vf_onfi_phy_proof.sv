// vf_onfi_phy keeps every gap, for any counts and any requests, and never drives against the chip.
//
// The gaps are measured on the pins. A reset may cut a cycle short, so nothing is asked of the
// edge that it acts at; every gap is counted anew from there.
//
// prove: depth=4 cover=20 CHIPS=4
`default_nettype none

module vf_onfi_phy_proof #(
    parameter CHIPS = 1
) (
    input wire clk_i,
    input wire rst_ni,
    input wire valid_i, command_i, address_i, write_i, read_i, wait_i, select_i, enable_i, protect_i,
    input wire cancel_i,
    input wire [7:0] data_i,
    input wire [7:0] nand_io_i,
    input wire [CHIPS-1:0] nand_rb_ni
);

  (* anyconst *) reg [7:0] wp_i, wh_i, rp_i, reh_i, whr_i, rhw_i, adl_i, wb_i, cs_i, ww_i, rr_i, rb_i;
  (* anyconst *) reg [5:0] capture_i;

  wire ready_o, sample_valid_o, idle_o;
  wire [7:0] sample_o, nand_io_o;
  wire [CHIPS-1:0] chips_ready_o, nand_ce_no;
  wire nand_cle_o, nand_ale_o, nand_we_no, nand_re_no, nand_wp_no, nand_io_oe_o;

  vf_onfi_phy #(.CHIPS(CHIPS)) dut (.*);

  wire [6:0] kinds = {command_i, address_i, write_i, read_i, wait_i, select_i, protect_i};
  wire ends_wait = valid_i && ready_o && wait_i;

  reg started_q = 1'b0;
  always @* assume ((kinds & kinds - 7'd1) == 0);

  // ---- What happened at the last edge -----------------------------------------------------------

  wire [10:0] lines = {nand_cle_o, nand_ale_o, nand_io_oe_o, nand_io_oe_o ? nand_io_o : 8'd0};

  reg was_reset_q, cancelled_q, wait_ended_q, we_n_q, re_n_q, wp_n_q, latching_q;
  reg [CHIPS-1:0] ce_n_q;
  reg [10:0] lines_q;

  always @(posedge clk_i) begin
    started_q    <= 1'b1;
    was_reset_q  <= !rst_ni;
    cancelled_q  <= !rst_ni || cancel_i;
    wait_ended_q <= ends_wait;
    latching_q   <= nand_cle_o || nand_ale_o;
    {we_n_q, re_n_q, wp_n_q, ce_n_q, lines_q} <= {nand_we_no, nand_re_no, nand_wp_no, nand_ce_no, lines};
  end

  wire we_fell = we_n_q && !nand_we_no;
  wire we_rose = !we_n_q && nand_we_no;
  wire re_fell = re_n_q && !nand_re_no;
  wire re_rose = !re_n_q && nand_re_no;
  wire ce_moved = ce_n_q != nand_ce_no;
  wire wp_moved = wp_n_q != nand_wp_no;
  wire lines_moved = lines_q != lines;
  wire is_data = !nand_cle_o && !nand_ale_o;

  // ---- The gaps ---------------------------------------------------------------------------------

  (* hierconn *) wire [7:0] \dut.wp_timer.left_q ;
  (* hierconn *) wire \dut.wp_done ;
  wire [8:0] wp_age;
  wire wp_kept, wp_tight;
  vf_onfi_gap_props wp (clk_i, started_q, was_reset_q || we_fell, wp_i, wp_age, wp_kept, wp_tight,
      !nand_we_no, \dut.wp_timer.left_q , \dut.wp_done );

  (* hierconn *) wire [7:0] \dut.wh_timer.left_q ;
  (* hierconn *) wire \dut.wh_done ;
  wire [8:0] wh_age;
  wire wh_kept, wh_tight;
  vf_onfi_gap_props wh (clk_i, started_q, was_reset_q || we_rose, wh_i, wh_age, wh_kept, wh_tight,
      nand_we_no, \dut.wh_timer.left_q , \dut.wh_done );

  (* hierconn *) wire [7:0] \dut.whr_timer.left_q ;
  (* hierconn *) wire \dut.whr_done ;
  wire [8:0] whr_age;
  wire whr_kept, whr_tight;
  vf_onfi_gap_props whr (clk_i, started_q, was_reset_q || we_rose, whr_i, whr_age, whr_kept, whr_tight,
      nand_we_no, \dut.whr_timer.left_q , \dut.whr_done );

  (* hierconn *) wire [7:0] \dut.wb_timer.left_q ;
  (* hierconn *) wire \dut.wb_done ;
  wire [8:0] wb_age;
  wire wb_kept, wb_tight;
  vf_onfi_gap_props wb (clk_i, started_q, was_reset_q || we_rose, wb_i, wb_age, wb_kept, wb_tight,
      nand_we_no, \dut.wb_timer.left_q , \dut.wb_done );

  (* hierconn *) wire [7:0] \dut.rb_timer.left_q ;
  (* hierconn *) wire \dut.rb_done ;
  wire [8:0] rb_age;
  wire rb_kept, rb_tight;
  vf_onfi_gap_props rb (clk_i, started_q, was_reset_q || we_rose, rb_i, rb_age, rb_kept, rb_tight,
      nand_we_no, \dut.rb_timer.left_q , \dut.rb_done );

  (* hierconn *) wire [7:0] \dut.adl_timer.left_q ;
  (* hierconn *) wire \dut.adl_done ;
  wire [8:0] adl_age;
  wire adl_kept, adl_tight;
  vf_onfi_gap_props adl (clk_i, started_q, was_reset_q || (we_rose && latching_q), adl_i, adl_age, adl_kept, adl_tight,
      nand_we_no || is_data, \dut.adl_timer.left_q , \dut.adl_done );

  (* hierconn *) wire [7:0] \dut.rp_timer.left_q ;
  (* hierconn *) wire \dut.rp_done ;
  wire [8:0] rp_age;
  wire rp_kept, rp_tight;
  vf_onfi_gap_props rp (clk_i, started_q, was_reset_q || re_fell, rp_i, rp_age, rp_kept, rp_tight,
      !nand_re_no, \dut.rp_timer.left_q , \dut.rp_done );

  (* hierconn *) wire [7:0] \dut.reh_timer.left_q ;
  (* hierconn *) wire \dut.reh_done ;
  wire [8:0] reh_age;
  wire reh_kept, reh_tight;
  vf_onfi_gap_props reh (clk_i, started_q, was_reset_q || re_rose, reh_i, reh_age, reh_kept, reh_tight,
      nand_re_no, \dut.reh_timer.left_q , \dut.reh_done );

  (* hierconn *) wire [7:0] \dut.rhw_timer.left_q ;
  (* hierconn *) wire \dut.rhw_done ;
  wire [8:0] rhw_age;
  wire rhw_kept, rhw_tight;
  vf_onfi_gap_props rhw (clk_i, started_q, was_reset_q || re_rose, rhw_i, rhw_age, rhw_kept, rhw_tight,
      nand_re_no, \dut.rhw_timer.left_q , \dut.rhw_done );

  (* hierconn *) wire [7:0] \dut.cs_timer.left_q ;
  (* hierconn *) wire \dut.cs_done ;
  wire [8:0] cs_age;
  wire cs_kept, cs_tight;
  vf_onfi_gap_props cs (clk_i, started_q, was_reset_q || ce_moved, cs_i, cs_age, cs_kept, cs_tight,
      1'b1, \dut.cs_timer.left_q , \dut.cs_done );

  (* hierconn *) wire [7:0] \dut.ww_timer.left_q ;
  (* hierconn *) wire \dut.ww_done ;
  wire [8:0] ww_age;
  wire ww_kept, ww_tight;
  vf_onfi_gap_props ww (clk_i, started_q, was_reset_q || wp_moved, ww_i, ww_age, ww_kept, ww_tight,
      1'b1, \dut.ww_timer.left_q , \dut.ww_done );

  (* hierconn *) wire [7:0] \dut.rr_timer.left_q ;
  (* hierconn *) wire \dut.rr_done ;
  wire [8:0] rr_age;
  wire rr_kept, rr_tight;
  vf_onfi_gap_props rr (clk_i, started_q, was_reset_q || wait_ended_q, rr_i, rr_age, rr_kept, rr_tight,
      1'b1, \dut.rr_timer.left_q , \dut.rr_done );

  (* hierconn *) wire [CHIPS-1:0] \dut.chip_q ;
  (* hierconn *) wire [1:0] \dut.rb_fresh_q ;
  wire [CHIPS-1:0] selected = ~nand_ce_no;

  always @(posedge clk_i) begin
    if (started_q) begin
      assert (nand_we_no || nand_re_no);
      assert (!nand_cle_o || !nand_ale_o);
      assert (nand_io_oe_o || (nand_we_no && is_data));
      assert ((\dut.chip_q & \dut.chip_q - 1'b1) == 0 && (selected & ~\dut.chip_q ) == 0);
      if (nand_we_no && \dut.rb_fresh_q [0]) assert (rb_age > rb_i);
      if (nand_we_no && \dut.rb_fresh_q [1]) assert (rb_age > rb_i + 9'd1);
      if (nand_io_oe_o) assert (nand_re_no && rhw_age > rhw_i);
    end
    if (started_q && !was_reset_q) begin
      if (we_rose) assert (wp_kept);
      if (re_rose) assert (rp_kept);
      if (we_fell || lines_moved || ce_moved || wp_moved) assert (we_n_q && wh_kept);
      if (we_fell || ce_moved) assert (re_n_q && rhw_kept);
      if (we_fell) assert (cs_kept && ww_kept && !ce_moved && !wp_moved);
      if (we_fell && nand_cle_o) assert (wb_kept);
      if (we_fell && is_data) assert (adl_kept);
      if (re_fell) assert (reh_kept && whr_kept && cs_kept && rr_kept && !ce_moved && !lines_q[8]);
      // R/B# was high three clocks ago, and by then its count was over.
      if (ends_wait) assert (($past(nand_rb_ni, 3) & \dut.chip_q ) != 0 && rb_age >= rb_i + 9'd3);
    end
  end

  // ---- Sampling ---------------------------------------------------------------------------------

  reg  [63:1] falls_q;
  wire [63:0] falls = cancelled_q ? 64'd0 : {falls_q, re_fell};  // Bit n: RE# fell n clocks ago.
  wire [ 5:0] delay = capture_i == 0 ? 6'd1 : capture_i;

  (* hierconn *) wire [63:1] \dut.sample_line_q ;
  (* hierconn *) wire \dut.re_fell_q ;

  reg [63:1] oldest_first;
  always @* for (int i = 1; i < 64; i++) oldest_first[i] = falls[64-i];

  always @(posedge clk_i) begin
    falls_q <= falls[62:0];
    if (started_q) begin
      assert (sample_valid_o == falls[delay] && sample_o == $past(nand_io_i));
      assert (\dut.re_fell_q == falls[0] && \dut.sample_line_q == oldest_first >> 6'd63 - delay);
    end
  end

  // ---- The start, and the covers ----------------------------------------------------------------

  // A reset is followed by 255 clocks of silence, too many for a cover. So a trace may also start
  // in the state that this silence ends in.
  (* hierconn *) wire \dut.chip_ready_q ;

  wire at_rest = nand_we_no && nand_re_no && &nand_ce_no && lines == 0 && \dut.chip_q == 1 &&
      {\dut.sample_line_q , \dut.re_fell_q , \dut.rb_fresh_q , \dut.chip_ready_q , falls} == 0 &&
      &{wh_age, whr_age, wb_age, adl_age, reh_age, rhw_age, cs_age, ww_age, rr_age, rb_age} &&
      &{\dut.wh_done , \dut.whr_done , \dut.wb_done , \dut.adl_done , \dut.reh_done ,
        \dut.rhw_done , \dut.cs_done , \dut.ww_done , \dut.rr_done , \dut.rb_done };

  always @* if (!started_q) assume (!rst_ni || at_rest);

  // Every gap is reached with nothing to spare.
  always @(posedge clk_i) begin
    if (started_q && !was_reset_q) begin
      cover (we_rose && wp_tight);
      cover (re_rose && rp_tight);
      cover (we_fell && wh_tight && is_data && adl_tight);
      cover (we_fell && rhw_tight && ww_tight);
      cover (we_fell && cs_tight && nand_cle_o && wb_tight);
      cover (re_fell && reh_tight);
      cover (re_fell && whr_tight);
      cover (re_fell && rr_tight);
      cover (ends_wait && rb_age == rb_i + 9'd3);
      cover (sample_valid_o && $past(sample_valid_o, 2) && delay == 5);
    end
  end

endmodule

`default_nettype wire
