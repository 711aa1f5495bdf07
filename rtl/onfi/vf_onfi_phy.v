// The pins of an asynchronous NAND bus. Only this module knows about time.
//
// Promises
//   - Whatever is requested, and whenever, every gap lasts at least its count (vf_onfi_regs.vh).
//     A request simply waits for ready_o, and may be withdrawn before.
//   - I/O is never driven while RE# is low, nor for rhw_i clocks after it rises.
//   - Each read gives one sample_valid_o, in order, unless cancel_i drops it.
//   - Every pin comes from a register, and every input pin goes to one.
//
// Assumes that at most one kind of request is high.
`default_nettype none

module vf_onfi_phy #(
    parameter IO_WIDTH = 8,
    parameter CHIPS    = 1
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [7:0] wp_i,
    input wire [7:0] wh_i,
    input wire [7:0] rp_i,
    input wire [7:0] reh_i,
    input wire [7:0] whr_i,
    input wire [7:0] rhw_i,
    input wire [7:0] adl_i,
    input wire [7:0] wb_i,
    input wire [7:0] cs_i,
    input wire [7:0] ww_i,
    input wire [7:0] rr_i,
    input wire [7:0] rb_i,
    input wire [5:0] capture_i,

    input  wire                valid_i,
    output wire                ready_o,
    input  wire                command_i,
    input  wire                address_i,
    input  wire                write_i,
    input  wire                read_i,
    input  wire                wait_i,
    input  wire                select_i,   // data_i names the chip, and enable_i lowers its CE#.
    input  wire                enable_i,
    input  wire                protect_i,  // data_i[0] lowers WP#.
    input  wire [IO_WIDTH-1:0] data_i,

    input  wire                cancel_i,
    output wire                sample_valid_o,
    output reg  [IO_WIDTH-1:0] sample_o,
    output wire                idle_o,          // No bus cycle is under way.
    output reg  [   CHIPS-1:0] chips_ready_o,

    output reg  [   CHIPS-1:0] nand_ce_no,
    output reg                 nand_cle_o,
    output reg                 nand_ale_o,
    output reg                 nand_we_no,
    output reg                 nand_re_no,
    output reg                 nand_wp_no,
    output reg  [IO_WIDTH-1:0] nand_io_o,
    output reg                 nand_io_oe_o,
    input  wire [IO_WIDTH-1:0] nand_io_i,
    input  wire [   CHIPS-1:0] nand_rb_ni
);

  localparam [CHIPS-1:0] FIRST_CHIP = 1;

  wire wp_done, wh_done, rp_done, reh_done, whr_done, rhw_done;
  wire adl_done, wb_done, cs_done, ww_done, rr_done, rb_done;
  reg chip_ready_q;

  // ---- When a request may start -----------------------------------------------------------------

  wire hold_over = nand_we_no && wh_done;
  assign idle_o = hold_over && nand_re_no && reh_done;

  // Any write cycle may have made the chip busy, so every command waits out tWB. That costs a few
  // clocks a page, and spares the PHY from knowing opcodes.
  wire may_write = cs_done && rhw_done && ww_done &&
                   ((command_i && wb_done) || address_i || (write_i && adl_done));
  wire may_read = read_i && cs_done && whr_done && rr_done && !nand_io_oe_o;
  wire may_select = select_i && rhw_done;  // The chip that was read has let go of the bus.
  wire may_end_wait = wait_i && chip_ready_q;

  wire offered = valid_i && idle_o;
  wire start_write = offered && may_write;
  wire start_read = offered && may_read;
  wire do_select = offered && may_select;
  wire do_protect = offered && protect_i;
  wire end_wait = offered && may_end_wait;

  assign ready_o = idle_o && (may_write || may_read || may_select || protect_i || may_end_wait);

  // A gap that starts at a strobe's edge restarts for as long as the strobe has the other level.
  wire we_low = !nand_we_no;
  wire re_low = !nand_re_no;
  wire latching = we_low && (nand_cle_o || nand_ale_o);

  vf_onfi_timer wp_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(nand_we_no), .count_i(wp_i), .done_o(wp_done));
  vf_onfi_timer wh_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(we_low), .count_i(wh_i), .done_o(wh_done));
  vf_onfi_timer whr_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(we_low), .count_i(whr_i), .done_o(whr_done));
  vf_onfi_timer wb_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(we_low), .count_i(wb_i), .done_o(wb_done));
  vf_onfi_timer rb_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(we_low), .count_i(rb_i), .done_o(rb_done));
  vf_onfi_timer adl_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(latching), .count_i(adl_i), .done_o(adl_done));
  vf_onfi_timer rp_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(nand_re_no), .count_i(rp_i), .done_o(rp_done));
  vf_onfi_timer reh_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(re_low), .count_i(reh_i), .done_o(reh_done));
  vf_onfi_timer rhw_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(re_low), .count_i(rhw_i), .done_o(rhw_done));
  vf_onfi_timer cs_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(do_select), .count_i(cs_i), .done_o(cs_done));
  vf_onfi_timer ww_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(do_protect), .count_i(ww_i), .done_o(ww_done));
  vf_onfi_timer rr_timer (.clk_i(clk_i), .rst_ni(rst_ni), .restart_i(end_wait), .count_i(rr_i), .done_o(rr_done));

  // ---- Write cycles -----------------------------------------------------------------------------
  //
  //   we_n         ‾‾\______/‾‾‾‾‾‾\______/‾‾‾‾‾‾‾‾‾
  //   cle, ale, io --<             X             >--
  //                  |  WP  |  WH  |  WP  |  WH  |

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      nand_we_no   <= 1'b1;
      nand_cle_o   <= 1'b0;
      nand_ale_o   <= 1'b0;
      nand_io_oe_o <= 1'b0;
    end else if (hold_over) begin
      nand_we_no   <= !start_write;
      nand_cle_o   <= start_write && command_i;
      nand_ale_o   <= start_write && address_i;
      nand_io_oe_o <= start_write;
    end else if (wp_done) begin
      nand_we_no <= 1'b1;
    end
    if (hold_over) nand_io_o <= data_i;
  end

  // ---- Read cycles ------------------------------------------------------------------------------
  //
  // Data is sampled a programmable time after RE# falls, so EDO needs no mode of its own. Each fall
  // drops a token into a delay line, since a long board has several bytes on their way at once.
  //
  //   re_n  ‾‾\____/‾‾‾‾\____/‾‾‾‾‾‾‾‾‾‾
  //   io    --------<  D0   >--<  D1   >
  //           | CAPTURE ^         ^

  reg        re_fell_q;
  reg [63:1] sample_line_q;

  wire [63:0] entry = {63'd0, re_fell_q} << capture_i;

  always @(posedge clk_i) begin
    if (!rst_ni) nand_re_no <= 1'b1;
    else nand_re_no <= nand_re_no ? !start_read : rp_done;

    if (!rst_ni || cancel_i) begin
      re_fell_q     <= 1'b0;
      sample_line_q <= 63'd0;
    end else begin
      re_fell_q     <= start_read;
      sample_line_q <= sample_line_q >> 1 | entry[63:1] | {62'd0, entry[0]};
    end
    sample_o <= nand_io_i;
  end

  assign sample_valid_o = sample_line_q[1];

  // ---- CE#, WP# and R/B# ------------------------------------------------------------------------

  reg [CHIPS-1:0] chip_q;  // One-hot.
  reg [CHIPS-1:0] rb_meta_q;
  reg [      1:0] rb_fresh_q;  // Beside the synchronizer: was that level sampled late enough?

  wire [CHIPS-1:0] named_chip = FIRST_CHIP << data_i[1:0];

  always @(posedge clk_i) begin
    rb_meta_q     <= nand_rb_ni;
    chips_ready_o <= rb_meta_q;
    rb_fresh_q    <= we_low || !rst_ni ? 2'b00 : {rb_fresh_q[0], rb_done};
    chip_ready_q  <= rst_ni && !we_low && !select_i && rb_fresh_q[1] && |(chips_ready_o & chip_q);

    if (!rst_ni) begin
      chip_q     <= FIRST_CHIP;
      nand_ce_no <= {CHIPS{1'b1}};
      nand_wp_no <= 1'b0;
    end else begin
      if (do_select) begin
        chip_q     <= named_chip;
        nand_ce_no <= ~(named_chip & {CHIPS{enable_i}});
      end
      if (do_protect) nand_wp_no <= !data_i[0];
    end
  end

endmodule

`default_nettype wire
