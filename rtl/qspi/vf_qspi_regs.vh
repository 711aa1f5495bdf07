// The registers of vf_qspi_ctrl: the one source for the RTL, the driver and the docs.
// verilator lint_off UNUSEDPARAM

localparam [7:0] REG_ID = 8'h00;  // RO: Identifies the core.
localparam ID_VERSION_LSB = 0, ID_VERSION_BITS = 8;  // Version of this register map.
localparam [7:0] VERSION = 8'd1;  // The current version.
localparam ID_CORE_LSB = 8, ID_CORE_BITS = 24;  // Kind of core.
localparam [23:0] CORE = 24'h564651;  // "VFQ".

localparam [7:0] REG_STATUS = 8'h04;  // RW1C: How the last operation ended. A write to OP clears it.
localparam STATUS_DONE_BIT = 0;  // The operation completed. For a poll, the byte matched.
localparam STATUS_TIMEOUT_BIT = 1;  // A poll found no match in time.
localparam STATUS_ABORTED_BIT = 2;  // ABORT ended the operation.
localparam STATUS_BUSY_BIT = 7;  // Read only. An operation is running, and the registers from BUS
    // to OP refuse writes.
localparam STATUS_VALUE_LSB = 8, STATUS_VALUE_BITS = 8;  // Read only. The last byte read; valid
    // when BUSY is 0.
localparam STATUS_QUEUED_LSB = 16, STATUS_QUEUED_BITS = 5;  // Read only. Bytes that wait to leave on m_axis.

localparam [7:0] REG_IRQ_ENABLE = 8'h08;  // RW: The STATUS bits that raise the interrupt line. Resets to 0.
localparam IRQ_ENABLE_DONE_BIT = 0;  // DONE.
localparam IRQ_ENABLE_TIMEOUT_BIT = 1;  // TIMEOUT.
localparam IRQ_ENABLE_ABORTED_BIT = 2;  // ABORTED.

localparam [7:0] REG_ABORT = 8'h0C;  // WO: Ends the running operation.
localparam ABORT_NOW_BIT = 0;  // Stop at the next data byte, or before the next poll. No effect when idle.

localparam [7:0] REG_BUS = 8'h20;  // RW: SCLK, capture and WP#. Resets to DIVIDER = 255 and the rest 0.
localparam BUS_DIVIDER_LSB = 0, BUS_DIVIDER_BITS = 8;  // An SCLK period is DIVIDER + 1 clocks, half of it high.
localparam BUS_CAPTURE_LSB = 8, BUS_CAPTURE_BITS = 5;  // When read data is sampled, in quarter
    // clocks from the start of the clock cycle in which SCLK rises.
localparam BUS_MODE3_BIT = 16;  // SCLK rests high (SPI mode 3), not low (mode 0).
localparam BUS_WP_N_BIT = 17;  // The level of WP# (SIO2) outside four-lane phases.

localparam [7:0] REG_GAPS = 8'h24;  // RW: Minimum times, in clocks. 0 and 1 act as 2. Resets to all
    // ones.
localparam GAPS_CS_SETUP_LSB = 0, GAPS_CS_SETUP_BITS = 4;  // From CS# low to the first SCLK period, which opens with its low half (tSLCH).
localparam GAPS_CS_HOLD_LSB = 4, GAPS_CS_HOLD_BITS = 4;  // From the end of the last SCLK period to CS# high (tCHSH).
localparam GAPS_CS_HIGH_LSB = 8, GAPS_CS_HIGH_BITS = 8;  // CS# high between frames (tCS).
localparam GAPS_RELEASE_LSB = 16, GAPS_RELEASE_BITS = 8;  // From CS# high until the controller
    // drives released lanes again (tDIS and the board's delay).
localparam GAPS_SETTLE_LSB = 24, GAPS_SETTLE_BITS = 8;  // How long CS# stays high before and after
    // a change of WP_N or MODE3 reaches the pins (tWPH, tWPS, tSHCH, tCHSL).

localparam [7:0] REG_ADDR = 8'h28;  // RW: The address. Its low ADDR_BYTES bytes are sent, the highest first.

localparam [7:0] REG_LENGTH = 8'h2C;  // RW: The size of a WRITE or READ phase.
localparam LENGTH_BYTES_LSB = 0, LENGTH_BYTES_BITS = 24;  // Bytes. 0 leaves the phase out.

localparam [7:0] REG_POLL = 8'h30;  // RW: What a POLL waits for.
localparam POLL_MASK_LSB = 0, POLL_MASK_BITS = 8;  // The bits to compare. With 0, any byte matches.
localparam POLL_MATCH_LSB = 8, POLL_MATCH_BITS = 8;  // The values that they must have.
localparam POLL_INTERVAL_LSB = 16, POLL_INTERVAL_BITS = 16;  // Extra clocks to wait between two
    // polls.

localparam [7:0] REG_TIMEOUT = 8'h34;  // RW: The time limit of a POLL, in clocks. After the
    // timeout, the controller polls once more and then stops.

localparam [7:0] REG_OP = 8'h38;  // RW: One operation. A write starts it, or answers SLVERR if a field is out of range.
localparam OP_OPCODE_LSB = 0, OP_OPCODE_BITS = 8;  // The first byte of the frame.
localparam OP_OPCODE_LANES_LSB = 8, OP_OPCODE_LANES_BITS = 2;  // Lanes of the opcode.
localparam [1:0] LANES_1 = 2'd0;  // Out on SIO0, in on SIO1.
localparam [1:0] LANES_2 = 2'd1;  // SIO1 and SIO0.
localparam [1:0] LANES_4 = 2'd2;  // SIO3 to SIO0.
localparam OP_ADDR_LANES_LSB = 10, OP_ADDR_LANES_BITS = 2;  // Lanes of the address, coded likewise.
localparam OP_DATA_LANES_LSB = 12, OP_DATA_LANES_BITS = 2;  // Lanes of the data, coded likewise. During dummy clocks they float, or are low before a WRITE.
localparam OP_DATA_LSB = 14, OP_DATA_BITS = 2;  // The data phase.
localparam [1:0] DATA_NONE = 2'd0;  // There is none.
localparam [1:0] DATA_WRITE = 2'd1;  // LENGTH bytes from s_axis to the chip.
localparam [1:0] DATA_READ = 2'd2;  // LENGTH bytes from the chip to m_axis, the last with TLAST.
localparam [1:0] DATA_POLL = 2'd3;  // One byte to STATUS. The frame repeats until that byte matches.
localparam OP_ADDR_BYTES_LSB = 16, OP_ADDR_BYTES_BITS = 3;  // Address bytes, 0 to 4.
localparam OP_DUMMY_LSB = 24, OP_DUMMY_BITS = 6;  // Dummy SCLK periods before the data.

// verilator lint_on UNUSEDPARAM
