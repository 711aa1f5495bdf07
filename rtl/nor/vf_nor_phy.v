// Makes the bus cycles of an asynchronous NOR flash. All pins come straight from registers.
//
// Promises, for any order of requests
//   - Each phase below lasts its count plus one clock.
//   - The data bus is never driven while OE# is low, nor for FLOAT after it has risen.
//   - A read answers with one rsp_valid_o pulse and its request's tag. Answers cannot be stalled.
//
// Assumes that req_page_i is set only for a read in the same page as the read before it.
//
//            |SETUP| ACCESS  |PAGE|PAGE|FLOAT|SETUP|PULSE|HOLD|
//   a        X‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾X‾‾‾‾X‾‾‾‾‾‾‾‾‾‾X‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾X
//   ce_n     \_________________________/‾‾‾‾‾\________________/
//   oe_n     ‾‾‾‾‾‾\___________________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
//   we_n     ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\_____/‾‾‾‾‾
//   dq       ------<xxxxxx D0Xx D1Xx D2>-----<      data      >
//   capture                  ^    ^    ^
//
// Every read outside the open page begins with OE# high. Status reads thus need no cycle of their
// own: OE# falls once for each, a setup time after the address.
`default_nettype none

module vf_nor_phy #(
    parameter TAG_WIDTH = 1
) (
    input wire clk_i,
    input wire rst_ni,

    input wire       byte_mode_i,
    input wire [7:0] setup_i,
    input wire [7:0] access_i,
    input wire [7:0] page_i,
    input wire [7:0] float_i,
    input wire [7:0] pulse_i,
    input wire [7:0] hold_i,

    input  wire                 req_read_i,
    input  wire                 req_write_i,  // Never together with req_read_i.
    input  wire                 req_page_i,
    input  wire [         25:0] req_addr_i,   // In bytes.
    input  wire [         15:0] req_data_i,
    input  wire [TAG_WIDTH-1:0] req_tag_i,
    output wire                 read_ready_o,
    output wire                 write_ready_o,
    output wire                 idle_o,

    output reg                 rsp_valid_o,
    output reg [         15:0] rsp_data_o,
    output reg [TAG_WIDTH-1:0] rsp_tag_o,

    output reg         ce_no,
    output reg         oe_no,
    output reg         we_no,
    output reg  [24:0] a_o,
    output reg  [15:0] dq_o,
    output wire [15:0] dq_oe_o,
    input  wire [15:0] dq_i
);

  // A page stays open for this count after its last read, so that the next burst can use it too.
  localparam [7:0] LINGER = 8'd31;

  // The phases, one-hot.
  localparam IDLE = 0, READ_SETUP = 1, READ = 2, OPEN = 3, FLOAT = 4;
  localparam WRITE_SETUP = 5, PULSE = 6, HOLD = 7;

  reg [7:0] phase_q, phase_d;
  reg [7:0] count_q;
  reg last_q;  // This is the phase's last clock. Always so in IDLE.
  reg [TAG_WIDTH-1:0] tag_q;
  reg drive_low_q, drive_high_q, drive_top_q;

  wire page_open = phase_q[OPEN] || (phase_q[READ] && last_q);
  assign read_ready_o  = page_open || phase_q[IDLE] || (phase_q[HOLD] && last_q);
  assign write_ready_o = phase_q[IDLE] || ((phase_q[HOLD] || phase_q[FLOAT]) && last_q);
  assign idle_o        = phase_q[IDLE];

  wire request = req_read_i || req_write_i;
  wire take_read = req_read_i && read_ready_o;
  wire take_write = req_write_i && write_ready_o;
  wire page_hit = req_read_i && req_page_i && page_open;
  wire advance = last_q || (phase_q[OPEN] && request);

  // The phase that follows this one. It counts only in a clock that has `advance`.
  always @* begin
    phase_d[READ_SETUP] = req_read_i && (phase_q[IDLE] || phase_q[HOLD] ||
                                         (!req_page_i && (phase_q[READ] || phase_q[OPEN])));
    phase_d[READ] = phase_q[READ_SETUP] ||
                    (req_read_i && req_page_i && (phase_q[READ] || phase_q[OPEN]));
    phase_d[OPEN] = phase_q[READ] && !request;
    phase_d[FLOAT] = (phase_q[READ] && req_write_i) || (phase_q[OPEN] && !req_read_i);
    phase_d[WRITE_SETUP] = req_write_i && (phase_q[IDLE] || phase_q[HOLD] || phase_q[FLOAT]);
    phase_d[PULSE] = phase_q[WRITE_SETUP];
    phase_d[HOLD] = phase_q[PULSE];
    phase_d[IDLE] = ((phase_q[IDLE] || phase_q[HOLD]) && !request) ||
                    (phase_q[FLOAT] && !req_write_i);
  end

  // Each count, with a ninth bit that says whether its first clock is also its last.
  function [8:0] length(input chosen, input [7:0] count);
    length = chosen ? {count == 8'd0, count} : 9'd0;
  endfunction

  wire [8:0] next_length = length(phase_d[READ_SETUP] || phase_d[WRITE_SETUP], setup_i) |
                           length(phase_q[READ_SETUP], access_i) |
                           length(page_hit, page_i) |
                           length(phase_d[OPEN], LINGER) |
                           length(phase_d[FLOAT], float_i) |
                           length(phase_d[PULSE], pulse_i) |
                           length(phase_d[HOLD], hold_i) |
                           length(phase_d[IDLE], 8'd0);

  wire writing = phase_d[WRITE_SETUP] || phase_d[PULSE] || phase_d[HOLD];

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      phase_q      <= 8'd1 << IDLE;
      ce_no        <= 1'b1;
      oe_no        <= 1'b1;
      we_no        <= 1'b1;
      drive_low_q  <= 1'b0;
      drive_high_q <= 1'b0;
      drive_top_q  <= byte_mode_i;
    end else if (advance) begin
      phase_q      <= phase_d;
      ce_no        <= phase_d[IDLE] || phase_d[FLOAT];
      oe_no        <= !(phase_d[READ] || phase_d[OPEN]);
      we_no        <= !phase_d[PULSE];
      drive_low_q  <= writing;
      drive_high_q <= writing && !byte_mode_i;
      // In byte mode Q15 is the address line A-1, which not even a reset may let go of.
      drive_top_q  <= writing || byte_mode_i;
    end
  end

  always @(posedge clk_i) begin
    {last_q, count_q} <= advance ? next_length : {count_q == 8'd1, count_q - 8'd1};
    rsp_valid_o <= phase_q[READ] && last_q;
    if (!rst_ni) begin
      last_q      <= 1'b1;
      rsp_valid_o <= 1'b0;
    end
  end

  always @(posedge clk_i) begin
    if (take_read || take_write) begin
      a_o   <= req_addr_i[25:1];
      dq_o  <= {byte_mode_i ? req_addr_i[0] : req_data_i[15], req_data_i[14:0]};
      tag_q <= req_tag_i;
    end
    // No enable, so that the register fits into any I/O cell.
    rsp_data_o <= dq_i;
    rsp_tag_o  <= tag_q;
  end

  assign dq_oe_o = {drive_top_q, {7{drive_high_q}}, {8{drive_low_q}}};

endmodule

`default_nettype wire
