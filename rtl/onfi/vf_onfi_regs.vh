// The registers of vf_onfi_ctrl. The drivers' header and the docs' table are made from this file.
// verilator lint_off UNUSEDPARAM

localparam [7:0] REG_ID = 8'h00;  // RO: Identifies the core.
localparam ID_VERSION_LSB = 0, ID_VERSION_BITS = 16;  // The version of this register map.
localparam [15:0] VERSION_CURRENT = 16'd1;  // The current version.
localparam ID_CORE_LSB = 16, ID_CORE_BITS = 16;  // The kind of controller.
localparam [15:0] CORE_ONFI = 16'h4F4E;  // "ON".

localparam [7:0] REG_CAPS = 8'h04;  // RO: The parameters that the core was built with.
localparam CAPS_CHIPS_LSB = 0, CAPS_CHIPS_BITS = 3;  // Chip enables.
localparam CAPS_WIDE_BIT = 3;  // The bus has 16 bits.
localparam CAPS_ECC_BITS_LSB = 4, CAPS_ECC_BITS_BITS = 4;  // The strongest BCH code; 0 for none.
localparam CAPS_ECC_STEPS_LSB = 8, CAPS_ECC_STEPS_BITS = 4;  // The largest main area, in steps of
    // 512 bytes.

localparam [7:0] REG_STATUS = 8'h08;  // RO: What the core is doing.
localparam STATUS_BUSY_BIT = 0;  // An instruction, a bus cycle or read data is outstanding.
localparam STATUS_HALTED_BIT = 1;  // An error has stopped the queue, until `ABORT`.
localparam STATUS_READY_LSB = 4, STATUS_READY_BITS = 4;  // The level of each chip's R/B#.
localparam STATUS_FREE_LSB = 16, STATUS_FREE_BITS = 9;  // Free entries in the queue, of 256.

localparam [7:0] REG_CONTROL = 8'h0C;  // WO: Commands to the core itself.
localparam CONTROL_ABORT_BIT = 0;  // Drops all instructions, read data and results, and ends a
    // halt. A bus cycle under way ends with its full timing. CE# and WP# stay as they are.

localparam [7:0] REG_IRQ = 8'h10;  // W1C: Events. They are set whether enabled or not.
localparam IRQ_DONE_BIT = 0;  // An instruction with `NOTIFY` has ended.
localparam IRQ_RESULT_BIT = 1;  // `RESULT` holds a result. This bit clears only when all results
    // have been read.
localparam IRQ_TIMEOUT_BIT = 2;  // A `WAIT` or `POLL` ran out of time. Halts the queue.
localparam IRQ_INVALID_BIT = 3;  // An instruction that this core cannot run. Halts the queue.
localparam IRQ_OVERFLOW_BIT = 4;  // A write to a full queue. Halts the queue.
localparam IRQ_STALLED_BIT = 5;  // A stream has held up an instruction for `TIMEOUT` clocks.
    // Nothing is lost: the instruction goes on when the stream does.

localparam [7:0] REG_IRQ_ENABLE = 8'h14;  // RW: The bits of `IRQ` that raise `irq_o`. Resets to 0.

localparam [7:0] REG_INSTR = 8'h18;  // WO: Adds an instruction to the queue. Unused bits must be 0.
localparam INSTR_OPERAND_LSB = 0, INSTR_OPERAND_BITS = 16;  // Its meaning depends on `OP`.
localparam INSTR_WIDE_BIT = 16;  // `WRITE` and `READ` move two bytes a cycle, the low one first.
localparam INSTR_ECC_BIT = 17;  // `WRITE` and `READ` go through the BCH engine.
localparam INSTR_NOTIFY_BIT = 18;  // Sets `IRQ.DONE` at the end.
localparam INSTR_OP_LSB = 24, INSTR_OP_BITS = 4;  // The operation.
localparam [3:0] OP_COMMAND = 4'd1;  // One command cycle, with the operand's low byte.
localparam [3:0] OP_ADDRESS = 4'd2;  // One address cycle, with the operand's low byte.
localparam [3:0] OP_WRITE = 4'd3;  // 1 to 65,535 data cycles from `s_axis`.
localparam [3:0] OP_READ = 4'd4;  // 1 to 65,535 data cycles to `m_axis`, the last with TLAST.
localparam [3:0] OP_WAIT = 4'd5;  // Waits until the current chip's R/B# is high.
localparam [3:0] OP_POLL = 4'd6;  // Reads bytes until one has every bit of the mask set, and queues
    // that byte in `RESULT`. The operand's low byte is the mask. Its high byte is the pause between
    // reads, in units of 256 clocks.
localparam [3:0] OP_SELECT = 4'd7;  // Makes the operand the current chip, and lowers only its CE#.
localparam [3:0] OP_DESELECT = 4'd8;  // Makes the operand the current chip, and raises every CE#.
localparam [3:0] OP_PROTECT = 4'd9;  // Operand 1 lowers WP#, as reset does; 0 raises it.

localparam [7:0] REG_RESULT = 8'h1C;  // RO: A read removes and returns the oldest result, or 0 if
    // there is none. No instruction starts while 128 results are unread.
localparam RESULT_STATUS_LSB = 0, RESULT_STATUS_BITS = 8;  // For a poll: the byte that matched.
localparam RESULT_FAILED_LSB = 8, RESULT_FAILED_BITS = 8;  // For a page: a bit for each step that
    // could not be corrected. Such a step's data is passed on as it was read.
localparam RESULT_CORRECTED_LSB = 16, RESULT_CORRECTED_BITS = 7;  // For a page: the number of bits
    // corrected.
localparam RESULT_WORST_LSB = 24, RESULT_WORST_BITS = 4;  // For a page: the most bits corrected in
    // one step.
localparam RESULT_KIND_LSB = 30, RESULT_KIND_BITS = 2;  // The kind of result.
localparam [1:0] KIND_NONE = 2'd0;  // Nothing.
localparam [1:0] KIND_POLL = 2'd1;  // A `POLL`.
localparam [1:0] KIND_PAGE = 2'd2;  // A page read with `ECC`.

localparam [7:0] REG_TIMEOUT = 8'h20;  // RW: The limit of a `WAIT`, a `POLL` or a stall, in clocks.
    // Resets to 2^24 - 1.

localparam [7:0] REG_ECC = 8'h24;  // RW: The page layout. Resets to 0. Refused while `BUSY`.
localparam ECC_STEPS_LSB = 0, ECC_STEPS_BITS = 4;  // The main area, in steps of 512 bytes.
localparam ECC_STRONG_BIT = 4;  // Corrects 8 bits a step rather than 4.
localparam ECC_SPARE_LSB = 16, ECC_SPARE_BITS = 9;  // The spare area, in bytes.

localparam [7:0] REG_PULSE = 8'h28;  // RW: Strobes, in clocks. Refused while `BUSY`.
localparam PULSE_WP_LSB = 0, PULSE_WP_BITS = 8;  // WE# low, and the setup of CLE, ALE and I/O.
localparam PULSE_WH_LSB = 8, PULSE_WH_BITS = 8;  // WE# high, and the hold of CLE, ALE, I/O and CE#.
localparam PULSE_RP_LSB = 16, PULSE_RP_BITS = 8;  // RE# low.
localparam PULSE_REH_LSB = 24, PULSE_REH_BITS = 8;  // RE# high.

localparam [7:0] REG_TURN = 8'h2C;  // RW: Gaps after a strobe, in clocks. Refused while `BUSY`.
localparam TURN_WHR_LSB = 0, TURN_WHR_BITS = 8;  // WE# high to RE# low.
localparam TURN_RHW_LSB = 8, TURN_RHW_BITS = 8;  // RE# high to the next WE# low, drive of I/O or
    // change of CE#.
localparam TURN_ADL_LSB = 16, TURN_ADL_BITS = 8;  // WE# high of a command or address to WE# low of data.
localparam TURN_WB_LSB = 24, TURN_WB_BITS = 8;  // WE# high to WE# low of a command.

localparam [7:0] REG_SETUP = 8'h30;  // RW: Other gaps, in clocks. Refused while `BUSY`.
localparam SETUP_CS_LSB = 0, SETUP_CS_BITS = 8;  // A change of CE# to WE# low or RE# low.
localparam SETUP_WW_LSB = 8, SETUP_WW_BITS = 8;  // A change of WP# to WE# low.
localparam SETUP_RR_LSB = 16, SETUP_RR_BITS = 8;  // The end of a `WAIT` to RE# low. A `WAIT` ends
    // at least 3 clocks after R/B# rises.

localparam [7:0] REG_SAMPLE = 8'h34;  // RW: When inputs are sampled, in clocks. Refused while
    // `BUSY`.
localparam SAMPLE_CAPTURE_LSB = 0, SAMPLE_CAPTURE_BITS = 6;  // RE# low to sampling I/O.
localparam SAMPLE_RB_LSB = 8, SAMPLE_RB_BITS = 8;  // WE# high to the first sample of R/B#.

// verilator lint_on UNUSEDPARAM
