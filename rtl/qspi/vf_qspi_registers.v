// The register file of vf_qspi_ctrl. vf_qspi_regs.vh describes the registers.
//
// Promises
//   - No setting changes while an operation runs: such a write gets SLVERR. The sequencer and the
//     PHY therefore need no copies.
//   - start_o comes only with an OP whose fields are in range, a clock or more after the last
//     change of any other setting.
//   - A write to an offset that holds no writable register gets SLVERR. A read of one gives 0.
//
// Assumes the timing of vf_axil_slave: address and data are there a clock before their pulse.
`default_nettype none

module vf_qspi_registers (
    input wire clk_i,
    input wire rst_ni,

    input  wire        wr_i,
    input  wire [ 7:0] wr_addr_i,
    input  wire [31:0] wr_data_i,
    output wire        wr_error_o,
    input  wire [ 7:0] rd_addr_i,
    output reg  [31:0] rd_data_o,
    output reg         irq_o,

    // The operation.
    output reg         start_o,
    output reg         abort_o,         // Stays high until the operation has ended.
    output reg  [ 7:0] opcode_o,
    output reg  [ 1:0] opcode_lanes_o,
    output reg  [31:0] addr_o,
    output reg  [ 2:0] addr_bytes_o,
    output reg  [ 1:0] addr_lanes_o,
    output reg  [ 5:0] dummy_o,
    output reg  [ 1:0] data_o,
    output reg  [ 1:0] data_lanes_o,
    output reg  [23:0] length_o,
    output reg  [ 7:0] mask_o,
    output reg  [ 7:0] match_o,
    output reg  [15:0] interval_o,
    output reg  [31:0] timeout_o,
    input  wire        done_i,          // One of these three pulses ends it.
    input  wire        timed_out_i,
    input  wire        aborted_i,
    input  wire [ 7:0] value_i,
    input  wire [ 4:0] queued_i,

    // The bus.
    output reg [7:0] divider_o,
    output reg [4:0] capture_o,
    output reg       mode3_o,
    output reg       wp_n_o,
    output reg [3:0] cs_setup_o,
    output reg [3:0] cs_hold_o,
    output reg [7:0] cs_high_o,
    output reg [7:0] release_o,
    output reg [7:0] settle_o
);

  `include "vf_qspi_regs.vh"

  // STATUS and IRQ_ENABLE have their three outcome bits at the same places.
  localparam OUTCOMES = 3;

  reg                busy_q;
  reg [OUTCOMES-1:0] outcome_q;
  reg [OUTCOMES-1:0] irq_enable_q;

  // ---- Writes: decoded a clock ahead ----

  wire op_in_range = wr_data_i[OP_OPCODE_LANES_LSB+:OP_OPCODE_LANES_BITS] != 2'd3 &&
                     wr_data_i[OP_ADDR_LANES_LSB+:OP_ADDR_LANES_BITS] != 2'd3 &&
                     wr_data_i[OP_DATA_LANES_LSB+:OP_DATA_LANES_BITS] != 2'd3 &&
                     !(wr_data_i[OP_ADDR_BYTES_LSB+2] && |wr_data_i[OP_ADDR_BYTES_LSB+:2]);

  reg to_status_q, to_irq_enable_q, to_abort_q;
  reg to_bus_q, to_gaps_q, to_addr_q, to_length_q, to_poll_q, to_timeout_q, to_op_q;

  always @(posedge clk_i) begin
    to_status_q     <= wr_addr_i == REG_STATUS;
    to_irq_enable_q <= wr_addr_i == REG_IRQ_ENABLE;
    to_abort_q      <= wr_addr_i == REG_ABORT;
    to_bus_q        <= wr_addr_i == REG_BUS && !busy_q;
    to_gaps_q       <= wr_addr_i == REG_GAPS && !busy_q;
    to_addr_q       <= wr_addr_i == REG_ADDR && !busy_q;
    to_length_q     <= wr_addr_i == REG_LENGTH && !busy_q;
    to_poll_q       <= wr_addr_i == REG_POLL && !busy_q;
    to_timeout_q    <= wr_addr_i == REG_TIMEOUT && !busy_q;
    to_op_q         <= wr_addr_i == REG_OP && !busy_q && op_in_range;
  end

  assign wr_error_o = !(to_status_q || to_irq_enable_q || to_abort_q || to_bus_q || to_gaps_q ||
                        to_addr_q || to_length_q || to_poll_q || to_timeout_q || to_op_q);

  always @(posedge clk_i) begin
    if (wr_i && to_irq_enable_q) irq_enable_q <= wr_data_i[OUTCOMES-1:0];
    if (wr_i && to_bus_q) begin
      divider_o <= wr_data_i[BUS_DIVIDER_LSB+:BUS_DIVIDER_BITS];
      capture_o <= wr_data_i[BUS_CAPTURE_LSB+:BUS_CAPTURE_BITS];
      mode3_o   <= wr_data_i[BUS_MODE3_BIT];
      wp_n_o    <= wr_data_i[BUS_WP_N_BIT];
    end
    if (wr_i && to_gaps_q) begin
      cs_setup_o <= wr_data_i[GAPS_CS_SETUP_LSB+:GAPS_CS_SETUP_BITS];
      cs_hold_o  <= wr_data_i[GAPS_CS_HOLD_LSB+:GAPS_CS_HOLD_BITS];
      cs_high_o  <= wr_data_i[GAPS_CS_HIGH_LSB+:GAPS_CS_HIGH_BITS];
      release_o  <= wr_data_i[GAPS_RELEASE_LSB+:GAPS_RELEASE_BITS];
      settle_o   <= wr_data_i[GAPS_SETTLE_LSB+:GAPS_SETTLE_BITS];
    end
    if (wr_i && to_addr_q) addr_o <= wr_data_i;
    if (wr_i && to_length_q) length_o <= wr_data_i[LENGTH_BYTES_LSB+:LENGTH_BYTES_BITS];
    if (wr_i && to_poll_q) begin
      mask_o     <= wr_data_i[POLL_MASK_LSB+:POLL_MASK_BITS];
      match_o    <= wr_data_i[POLL_MATCH_LSB+:POLL_MATCH_BITS];
      interval_o <= wr_data_i[POLL_INTERVAL_LSB+:POLL_INTERVAL_BITS];
    end
    if (wr_i && to_timeout_q) timeout_o <= wr_data_i;
    if (wr_i && to_op_q) begin
      opcode_o       <= wr_data_i[OP_OPCODE_LSB+:OP_OPCODE_BITS];
      opcode_lanes_o <= wr_data_i[OP_OPCODE_LANES_LSB+:OP_OPCODE_LANES_BITS];
      addr_lanes_o   <= wr_data_i[OP_ADDR_LANES_LSB+:OP_ADDR_LANES_BITS];
      data_lanes_o   <= wr_data_i[OP_DATA_LANES_LSB+:OP_DATA_LANES_BITS];
      data_o         <= wr_data_i[OP_DATA_LSB+:OP_DATA_BITS];
      addr_bytes_o   <= wr_data_i[OP_ADDR_BYTES_LSB+:OP_ADDR_BYTES_BITS];
      dummy_o        <= wr_data_i[OP_DUMMY_LSB+:OP_DUMMY_BITS];
    end

    if (!rst_ni) begin
      irq_enable_q <= {OUTCOMES{1'b0}};
      // The slowest bus, which suits any chip at any clock.
      {divider_o, cs_setup_o, cs_hold_o, cs_high_o, release_o, settle_o} <= {40{1'b1}};
      {capture_o, mode3_o, wp_n_o} <= 7'd0;
      {addr_o, length_o, mask_o, match_o, interval_o, timeout_o} <= 120'd0;
      {opcode_o, opcode_lanes_o, addr_lanes_o, data_lanes_o, data_o, addr_bytes_o, dummy_o} <= 25'd0;
    end
  end

  // ---- Starting and ending ----

  wire start = wr_i && to_op_q;
  wire ended = done_i || timed_out_i || aborted_i;

  reg [OUTCOMES-1:0] outcome_d;

  always @* begin
    outcome_d = outcome_q;
    if (wr_i && to_status_q) outcome_d = outcome_q & ~wr_data_i[OUTCOMES-1:0];
    if (start) outcome_d = {OUTCOMES{1'b0}};
    if (done_i) outcome_d[STATUS_DONE_BIT] = 1'b1;
    if (timed_out_i) outcome_d[STATUS_TIMEOUT_BIT] = 1'b1;
    if (aborted_i) outcome_d[STATUS_ABORTED_BIT] = 1'b1;
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      start_o   <= 1'b0;
      busy_q    <= 1'b0;
      abort_o   <= 1'b0;
      outcome_q <= {OUTCOMES{1'b0}};
      irq_o     <= 1'b0;
    end else begin
      start_o   <= start;
      busy_q    <= start || (busy_q && !ended);
      abort_o   <= busy_q && (abort_o || (wr_i && to_abort_q && wr_data_i[ABORT_NOW_BIT]));
      outcome_q <= outcome_d;
      // From outcome_d, so that the line is low before the write that cleared it is answered.
      irq_o     <= |(outcome_d & irq_enable_q);
    end
  end

  // ---- Reads: decoded a clock ahead ----

  reg [31:0] id, status, bus, gaps, poll, op;

  always @* begin
    {id, status, bus, gaps, poll, op}              = 192'd0;
    id[ID_VERSION_LSB+:ID_VERSION_BITS]            = VERSION;
    id[ID_CORE_LSB+:ID_CORE_BITS]                  = CORE;
    status[OUTCOMES-1:0]                           = outcome_q;
    status[STATUS_BUSY_BIT]                        = busy_q;
    status[STATUS_VALUE_LSB+:STATUS_VALUE_BITS]    = value_i;
    status[STATUS_QUEUED_LSB+:STATUS_QUEUED_BITS]  = queued_i;
    bus[BUS_DIVIDER_LSB+:BUS_DIVIDER_BITS]         = divider_o;
    bus[BUS_CAPTURE_LSB+:BUS_CAPTURE_BITS]         = capture_o;
    bus[BUS_MODE3_BIT]                             = mode3_o;
    bus[BUS_WP_N_BIT]                              = wp_n_o;
    gaps[GAPS_CS_SETUP_LSB+:GAPS_CS_SETUP_BITS]    = cs_setup_o;
    gaps[GAPS_CS_HOLD_LSB+:GAPS_CS_HOLD_BITS]      = cs_hold_o;
    gaps[GAPS_CS_HIGH_LSB+:GAPS_CS_HIGH_BITS]      = cs_high_o;
    gaps[GAPS_RELEASE_LSB+:GAPS_RELEASE_BITS]      = release_o;
    gaps[GAPS_SETTLE_LSB+:GAPS_SETTLE_BITS]        = settle_o;
    poll[POLL_MASK_LSB+:POLL_MASK_BITS]            = mask_o;
    poll[POLL_MATCH_LSB+:POLL_MATCH_BITS]          = match_o;
    poll[POLL_INTERVAL_LSB+:POLL_INTERVAL_BITS]    = interval_o;
    op[OP_OPCODE_LSB+:OP_OPCODE_BITS]              = opcode_o;
    op[OP_OPCODE_LANES_LSB+:OP_OPCODE_LANES_BITS]  = opcode_lanes_o;
    op[OP_ADDR_LANES_LSB+:OP_ADDR_LANES_BITS]      = addr_lanes_o;
    op[OP_DATA_LANES_LSB+:OP_DATA_LANES_BITS]      = data_lanes_o;
    op[OP_DATA_LSB+:OP_DATA_BITS]                  = data_o;
    op[OP_ADDR_BYTES_LSB+:OP_ADDR_BYTES_BITS]      = addr_bytes_o;
    op[OP_DUMMY_LSB+:OP_DUMMY_BITS]                = dummy_o;
  end

  reg from_id_q, from_status_q, from_irq_enable_q;
  reg from_bus_q, from_gaps_q, from_addr_q, from_length_q, from_poll_q, from_timeout_q, from_op_q;

  always @(posedge clk_i) begin
    from_id_q         <= rd_addr_i == REG_ID;
    from_status_q     <= rd_addr_i == REG_STATUS;
    from_irq_enable_q <= rd_addr_i == REG_IRQ_ENABLE;
    from_bus_q        <= rd_addr_i == REG_BUS;
    from_gaps_q       <= rd_addr_i == REG_GAPS;
    from_addr_q       <= rd_addr_i == REG_ADDR;
    from_length_q     <= rd_addr_i == REG_LENGTH;
    from_poll_q       <= rd_addr_i == REG_POLL;
    from_timeout_q    <= rd_addr_i == REG_TIMEOUT;
    from_op_q         <= rd_addr_i == REG_OP;
  end

  always @* begin
    rd_data_o = {32{from_id_q}} & id |
                {32{from_status_q}} & status |
                {32{from_irq_enable_q}} & {{(32 - OUTCOMES) {1'b0}}, irq_enable_q} |
                {32{from_bus_q}} & bus |
                {32{from_gaps_q}} & gaps |
                {32{from_addr_q}} & addr_o |
                {32{from_length_q}} & {8'd0, length_o} |
                {32{from_poll_q}} & poll |
                {32{from_timeout_q}} & timeout_o |
                {32{from_op_q}} & op;
  end

endmodule

`default_nettype wire
