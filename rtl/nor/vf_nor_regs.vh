// The registers of vf_nor_ctrl. The drivers' header and the table in the docs are made from here.
/* verilator lint_off UNUSEDPARAM */

localparam [7:0] REG_ID = 8'h00;  // RO: Identifies the core and its register map.
localparam ID_VERSION_LSB = 0, ID_VERSION_BITS = 8;  // Rises when registers or fields are added.
localparam [7:0] VERSION_CURRENT = 8'd1;  // The current version.
localparam ID_CORE_LSB = 8, ID_CORE_BITS = 24;  // The kind of core.
localparam [23:0] CORE_NOR = 24'h4E4F52;  // "NOR" in ASCII.

localparam [7:0] REG_CONTROL = 8'h04;  // RW: Enable bits.
localparam CONTROL_IRQ_ENABLE_BIT = 0;  // `irq_o` follows `STATUS.DONE`. 0 after reset.
localparam CONTROL_WRITE_PROTECT_BIT = 1;  // Drives WP# low. 0 after reset.
localparam CONTROL_SUSPEND_BIT = 2;  // A window read may suspend a sector erase. 1 after reset.

localparam [7:0] REG_STATUS = 8'h08;  // RW1C: The sequencer's state. Only `DONE` can be written.
localparam STATUS_BUSY_BIT = 0;  // A command is running, or the chip's power-up time has not
    // passed.
localparam STATUS_DONE_BIT = 1;  // A command's last bus cycle is over. Writing 1, or a new
                                 // command, clears it.
localparam STATUS_SUSPENDED_BIT = 2;  // The erase is suspended for the window.
localparam STATUS_READY_BIT = 3;  // The level of RY/BY#.
localparam STATUS_RESULT_LSB = 4, STATUS_RESULT_BITS = 3;  // How the last command ended.
localparam [2:0] RESULT_OK = 3'd0;  // The chip reported no fault.
localparam [2:0] RESULT_FAILED = 3'd1;  // The chip set Q5. It has been sent the reset command.
localparam [2:0] RESULT_ABORTED = 3'd2;  // The chip set Q1. It has been sent the abort reset.
localparam [2:0] RESULT_TIMEOUT = 3'd3;  // The chip stayed busy. RESET# has been pulsed.
localparam [2:0] RESULT_NO_DATA = 3'd4;  // The stream's data did not arrive in time. Nothing was
    // sent to the chip, and the queue keeps its content.
localparam STATUS_BYTE_MODE_BIT = 8;  // The bus is 8 bits wide.
localparam STATUS_LEVEL_LSB = 16, STATUS_LEVEL_BITS = 8;  // Bus words in the queue, of 128.

localparam [7:0] REG_COMMAND = 8'h0C;  // RW: A write starts a command. SLVERR while `BUSY`, and for
                                       // an unknown `OP`.
localparam COMMAND_OP_LSB = 0, COMMAND_OP_BITS = 4;  // What to do.
localparam [3:0] OP_READ = 4'd0;  // One bus read at `ADDRESS`, into `READ_DATA`.
localparam [3:0] OP_WRITE = 4'd1;  // One bus write of `WRITE_DATA` at `ADDRESS`.
localparam [3:0] OP_PROGRAM = 4'd2;  // Program `WRITE_DATA` at `ADDRESS`.
localparam [3:0] OP_BUFFER_PROGRAM = 4'd3;  // Program bus words from the stream, from `ADDRESS` up.
localparam [3:0] OP_SECTOR_ERASE = 4'd4;  // Erase the sector that holds `ADDRESS`.
localparam [3:0] OP_CHIP_ERASE = 4'd5;  // Erase the chip.
localparam [3:0] OP_WAIT = 4'd6;  // Poll `ADDRESS` until an operation begun by `WRITE` ends.
localparam [3:0] OP_RESET = 4'd7;  // Hold RESET# low for the power-up time.
localparam [3:0] OP_FLUSH = 4'd8;  // Empty the stream's queue.
localparam COMMAND_TIMEOUT_LSB = 8, COMMAND_TIMEOUT_BITS = 5;  // The time limit is 2^n us, and at
    // least 16 us. It applies to the wait for stream data, and again to the wait for the chip.
localparam COMMAND_COUNT_LSB = 16, COMMAND_COUNT_BITS = 7;  // Bus words of a buffer program, minus
    // 1.

localparam [7:0] REG_ADDRESS = 8'h10;  // RW: Where a command acts. SLVERR while `BUSY`.
localparam ADDRESS_BYTE_LSB = 0, ADDRESS_BYTE_BITS = 26;  // In bytes. Word mode ignores bit 0.

localparam [7:0] REG_WRITE_DATA = 8'h14;  // RW: For `WRITE` and `PROGRAM`. SLVERR while `BUSY`.
localparam WRITE_DATA_WORD_LSB = 0, WRITE_DATA_WORD_BITS = 16;  // Byte mode uses the low 8 bits.

localparam [7:0] REG_READ_DATA = 8'h18;  // RO: The word read by `READ`, or by the last poll.
localparam READ_DATA_WORD_LSB = 0, READ_DATA_WORD_BITS = 16;  // The high 8 bits are 0 in byte mode.

localparam [7:0] REG_READ_TIMING = 8'h1C;  // RW: Each field is a number of clocks, minus 1.
localparam READ_TIMING_SETUP_LSB = 0, READ_TIMING_SETUP_BITS = 8;  // Address and CE# to the fall of
                                                                   // OE#, and of WE# in a write.
localparam READ_TIMING_ACCESS_LSB = 8, READ_TIMING_ACCESS_BITS = 8;  // OE# low to capture.
localparam READ_TIMING_PAGE_LSB = 16, READ_TIMING_PAGE_BITS = 8;  // Address change to capture,
    // within a page.
localparam READ_TIMING_FLOAT_LSB = 24, READ_TIMING_FLOAT_BITS = 8;  // OE# high to driving the bus.

localparam [7:0] REG_WRITE_TIMING = 8'h20;  // RW: Each field is a number of clocks, minus 1.
localparam WRITE_TIMING_PULSE_LSB = 0, WRITE_TIMING_PULSE_BITS = 8;  // WE# low.
localparam WRITE_TIMING_HOLD_LSB = 8, WRITE_TIMING_HOLD_BITS = 8;  // WE# high to the next address.

localparam [7:0] REG_TIME_BASE = 8'h24;  // RW: The time unit of the timeouts and `SUSPEND`.
localparam TIME_BASE_CLOCKS_LSB = 0, TIME_BASE_CLOCKS_BITS = 10;  // Clocks in a microsecond, minus
    // 1.

localparam [7:0] REG_SUSPEND = 8'h28;  // RW: How a sector erase and the window share the chip.
localparam SUSPEND_GAP_LSB = 0, SUSPEND_GAP_BITS = 12;  // Microseconds from a resume to the next
                                                        // suspend. 400 after reset.
localparam SUSPEND_STAY_LSB = 16, SUSPEND_STAY_BITS = 12;  // Microseconds that a suspend lasts. 100
                                                           // after reset.

/* verilator lint_on UNUSEDPARAM */
