// The register file of vf_onfi_regs.vh, behind vf_axil_slave.
//
// Promises: a write that is refused, or that has no register to go to, gets SLVERR and changes
// nothing. The counts reset to values that keep ONFI timing mode 0 at any clock up to 400 MHz.
`default_nettype none

module vf_onfi_registers #(
    parameter IO_WIDTH       = 8,
    parameter CHIPS          = 1,
    parameter ECC_BITS       = 0,
    parameter ECC_PAGE_BYTES = 2048
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire        wr_i,
    input  wire [ 7:0] wr_addr_i,
    input  wire [31:0] wr_data_i,
    output wire        wr_error_o,
    input  wire        rd_i,
    input  wire [ 7:0] rd_addr_i,
    output reg  [31:0] rd_data_o,
    output reg         irq_o,

    // The instruction itself is wr_data_i.
    output wire       instr_valid_o,
    input  wire [8:0] instr_level_i,
    output reg        overflow_o,
    output reg        abort_o,

    input  wire [31:0] result_i,
    input  wire        result_valid_i,
    output wire        result_ready_o,

    input wire             busy_i,
    input wire             halted_i,
    input wire [CHIPS-1:0] chips_ready_i,
    input wire             done_i,
    input wire             timed_out_i,
    input wire             invalid_i,
    input wire             stalled_i,

    output reg [31:0] timeout_o,
    output reg [31:0] ecc_o,
    output reg        ecc_changed_o,
    output reg [31:0] pulse_o,
    output reg [31:0] turn_o,
    output reg [31:0] setup_o,
    output reg [31:0] sample_o
);

  `include "vf_onfi_regs.vh"

  localparam [31:0] PULSE_RESET = 20 << PULSE_WP_LSB | 20 << PULSE_WH_LSB | 20 << PULSE_RP_LSB |
      20 << PULSE_REH_LSB;
  localparam [31:0] TURN_RESET = 48 << TURN_WHR_LSB | 80 << TURN_RHW_LSB | 60 << TURN_ADL_LSB |
      60 << TURN_WB_LSB;
  localparam [31:0] SETUP_RESET = 24 << SETUP_CS_LSB | 40 << SETUP_WW_LSB | 13 << SETUP_RR_LSB;
  localparam [31:0] SAMPLE_RESET = 19 << SAMPLE_CAPTURE_LSB | 81 << SAMPLE_RB_LSB;
  localparam [31:0] SETUP_MASK = (1 << SETUP_RR_LSB + SETUP_RR_BITS) - 1;
  localparam [31:0] SAMPLE_MASK = ((1 << SAMPLE_CAPTURE_BITS) - 1) << SAMPLE_CAPTURE_LSB |
      ((1 << SAMPLE_RB_BITS) - 1) << SAMPLE_RB_LSB;
  localparam [31:0] ECC_MASK = ECC_BITS == 0 ? 0 : ((1 << ECC_STEPS_BITS) - 1) << ECC_STEPS_LSB |
      1 << ECC_STRONG_BIT | ((1 << ECC_SPARE_BITS) - 1) << ECC_SPARE_LSB;
  localparam [31:0] CAPS = CHIPS << CAPS_CHIPS_LSB | (IO_WIDTH / 16) << CAPS_WIDE_BIT |
      ECC_BITS << CAPS_ECC_BITS_LSB |
      (ECC_BITS == 0 ? 0 : ECC_PAGE_BYTES / 512) << CAPS_ECC_STEPS_LSB;
  localparam EVENTS = IRQ_STALLED_BIT + 1;

  // ---- Writes -----------------------------------------------------------------------------------

  // The address stands a clock before the pulse, which is when it is decoded.
  reg to_control_q, to_irq_q, to_irq_enable_q, to_instr_q, to_timeout_q;
  reg to_ecc_q, to_pulse_q, to_turn_q, to_setup_q, to_sample_q;

  always @(posedge clk_i) begin
    to_control_q    <= wr_addr_i == REG_CONTROL;
    to_irq_q        <= wr_addr_i == REG_IRQ;
    to_irq_enable_q <= wr_addr_i == REG_IRQ_ENABLE;
    to_instr_q      <= wr_addr_i == REG_INSTR;
    to_timeout_q    <= wr_addr_i == REG_TIMEOUT;
    to_ecc_q        <= wr_addr_i == REG_ECC && !busy_i;
    to_pulse_q      <= wr_addr_i == REG_PULSE && !busy_i;
    to_turn_q       <= wr_addr_i == REG_TURN && !busy_i;
    to_setup_q      <= wr_addr_i == REG_SETUP && !busy_i;
    to_sample_q     <= wr_addr_i == REG_SAMPLE && !busy_i;
  end

  wire queue_full = instr_level_i[8];

  assign instr_valid_o = wr_i && to_instr_q;
  assign wr_error_o = !(to_control_q || to_irq_q || to_irq_enable_q ||
                        (to_instr_q && !queue_full) || to_timeout_q || to_ecc_q || to_pulse_q ||
                        to_turn_q || to_setup_q || to_sample_q);

  reg [EVENTS-1:0] irq_enable_q;

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      abort_o       <= 1'b0;
      overflow_o    <= 1'b0;
      ecc_changed_o <= 1'b0;
      irq_enable_q  <= {EVENTS{1'b0}};
      timeout_o     <= 32'h00FF_FFFF;
      ecc_o         <= 32'd0;
      pulse_o       <= PULSE_RESET;
      turn_o        <= TURN_RESET;
      setup_o       <= SETUP_RESET;
      sample_o      <= SAMPLE_RESET;
    end else begin
      abort_o       <= wr_i && to_control_q && wr_data_i[CONTROL_ABORT_BIT];
      overflow_o    <= instr_valid_o && queue_full;
      ecc_changed_o <= wr_i && to_ecc_q;
      if (wr_i && to_irq_enable_q) irq_enable_q <= wr_data_i[EVENTS-1:0];
      if (wr_i && to_timeout_q) timeout_o <= wr_data_i;
      if (wr_i && to_ecc_q) ecc_o <= wr_data_i & ECC_MASK;
      if (wr_i && to_pulse_q) pulse_o <= wr_data_i;
      if (wr_i && to_turn_q) turn_o <= wr_data_i;
      if (wr_i && to_setup_q) setup_o <= wr_data_i & SETUP_MASK;
      if (wr_i && to_sample_q) sample_o <= wr_data_i & SAMPLE_MASK;
    end
  end

  // ---- Interrupts -------------------------------------------------------------------------------

  reg [EVENTS-1:0] irq_q;
  reg [EVENTS-1:0] irq_d;

  always @* begin
    irq_d = wr_i && to_irq_q ? irq_q & ~wr_data_i[EVENTS-1:0] : irq_q;
    irq_d[IRQ_RESULT_BIT] = result_valid_i;
    if (done_i) irq_d[IRQ_DONE_BIT] = 1'b1;
    if (timed_out_i) irq_d[IRQ_TIMEOUT_BIT] = 1'b1;
    if (invalid_i) irq_d[IRQ_INVALID_BIT] = 1'b1;
    if (overflow_o) irq_d[IRQ_OVERFLOW_BIT] = 1'b1;
    if (stalled_i) irq_d[IRQ_STALLED_BIT] = 1'b1;
  end

  always @(posedge clk_i) begin
    irq_q <= rst_ni ? irq_d : {EVENTS{1'b0}};
    irq_o <= rst_ni && |(irq_q & irq_enable_q);
  end

  // ---- Reads ------------------------------------------------------------------------------------

  reg [31:0] status;
  always @* begin
    status = 32'd0;
    status[STATUS_BUSY_BIT] = busy_i;
    status[STATUS_HALTED_BIT] = halted_i;
    status[STATUS_READY_LSB+:CHIPS] = chips_ready_i;
    status[STATUS_FREE_LSB+:STATUS_FREE_BITS] = 9'd256 - instr_level_i;
  end

  reg from_id_q, from_caps_q, from_status_q, from_irq_q, from_irq_enable_q, from_result_q;
  reg from_timeout_q, from_ecc_q, from_pulse_q, from_turn_q, from_setup_q, from_sample_q;

  always @(posedge clk_i) begin
    from_id_q         <= rd_addr_i == REG_ID;
    from_caps_q       <= rd_addr_i == REG_CAPS;
    from_status_q     <= rd_addr_i == REG_STATUS;
    from_irq_q        <= rd_addr_i == REG_IRQ;
    from_irq_enable_q <= rd_addr_i == REG_IRQ_ENABLE;
    from_result_q     <= rd_addr_i == REG_RESULT && result_valid_i && !abort_o;
    from_timeout_q    <= rd_addr_i == REG_TIMEOUT;
    from_ecc_q        <= rd_addr_i == REG_ECC;
    from_pulse_q      <= rd_addr_i == REG_PULSE;
    from_turn_q       <= rd_addr_i == REG_TURN;
    from_setup_q      <= rd_addr_i == REG_SETUP;
    from_sample_q     <= rd_addr_i == REG_SAMPLE;
  end

  assign result_ready_o = rd_i && from_result_q;

  always @* begin
    rd_data_o = 32'd0;
    if (from_id_q) rd_data_o = rd_data_o | {CORE_ONFI, VERSION_CURRENT};
    if (from_caps_q) rd_data_o = rd_data_o | CAPS;
    if (from_status_q) rd_data_o = rd_data_o | status;
    if (from_irq_q) rd_data_o = rd_data_o | {{32 - EVENTS{1'b0}}, irq_q};
    if (from_irq_enable_q) rd_data_o = rd_data_o | {{32 - EVENTS{1'b0}}, irq_enable_q};
    if (from_result_q) rd_data_o = rd_data_o | result_i;
    if (from_timeout_q) rd_data_o = rd_data_o | timeout_o;
    if (from_ecc_q) rd_data_o = rd_data_o | ecc_o;
    if (from_pulse_q) rd_data_o = rd_data_o | pulse_o;
    if (from_turn_q) rd_data_o = rd_data_o | turn_o;
    if (from_setup_q) rd_data_o = rd_data_o | setup_o;
    if (from_sample_q) rd_data_o = rd_data_o | sample_o;
  end

endmodule

`default_nettype wire
