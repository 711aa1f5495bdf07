// A ring of bytes in block RAM, where pages wait for their parity and are repaired in place.
//
// Promises
//   - A byte a clock, in and out at once. Each repair takes one clock from either side.
//   - Byte n since reset is at address n modulo the ring's size.
//   - A page leaves only after a pulse of release_i for it.
`default_nettype none

module vf_bch_buffer #(
    parameter ADDR_WIDTH = 13
) (
    input wire clk_i,
    input wire rst_ni,

    input wire [ADDR_WIDTH-1:0] page_bytes_i,  // With the spare area.

    input  wire [7:0] in_data_i,
    input  wire       in_valid_i,
    output reg        in_ready_o,

    input  wire [ADDR_WIDTH-1:0] repair_addr_i,
    input  wire [           7:0] repair_mask_i,
    input  wire                  repair_valid_i,
    output reg                   repair_ready_o,

    input wire release_i,

    output reg  [7:0] out_data_o,
    output reg        out_last_o,
    output reg        out_valid_o,
    input  wire       out_ready_i
);

  // Whatever is read was written several clocks before, so the RAM needs no bypass logic.
  (* no_rw_check *)
  reg [           7:0] ram           [0:(1<<ADDR_WIDTH)-1];

  reg [ADDR_WIDTH-1:0] head_q;
  reg [ADDR_WIDTH-1:0] write_addr_q;
  reg [           7:0] write_data_q;
  reg                  write_q;

  reg [ADDR_WIDTH-1:0] tail_q;
  reg [ADDR_WIDTH-1:0] column_q;  // Of the byte after the tail, counted from 1.
  reg                  tail_last_q;
  reg [           3:0] released_q;  // Pages; the ring holds seven of the smallest.
  reg [           7:0] read_data_q;
  reg                  read_last_q;
  reg                  read_valid_q;
  reg                  repair_read_q;  // The repair has the next turn at the read port.
  reg                  room_q;

  wire                  push = in_valid_i && in_ready_o;
  wire                  flow = !out_valid_o || out_ready_i;
  wire                  has_page = released_q != 4'd0 && !repair_read_q;
  wire                  fetch = flow && has_page;
  wire                  repair_fetch = flow && repair_read_q;
  wire                  page_fetched = fetch && tail_last_q;
  wire [ADDR_WIDTH-1:0] level = head_q - tail_q;
  wire [ADDR_WIDTH-1:0] read_addr = repair_read_q ? repair_addr_i : tail_q;

  always @(posedge clk_i) begin
    if (write_q) ram[write_addr_q] <= write_data_q;
    if (flow) read_data_q <= ram[read_addr];
  end

  always @(posedge clk_i) begin
    write_addr_q <= repair_ready_o ? repair_addr_i : head_q;
    write_data_q <= repair_ready_o ? read_data_q ^ repair_mask_i : in_data_i;
    // Stopping eight bytes short of full covers the two clocks that in_ready_o lags.
    room_q       <= !(&(level | {{(ADDR_WIDTH - 3) {1'b0}}, 3'b111}));
    if (flow) begin
      read_last_q <= tail_last_q;
      out_last_o  <= read_last_q;
      out_data_o  <= read_data_q;
    end
  end

  always @(posedge clk_i) begin
    if (!rst_ni) begin
      head_q         <= {ADDR_WIDTH{1'b0}};
      tail_q         <= {ADDR_WIDTH{1'b0}};
      column_q       <= 2;
      tail_last_q    <= 1'b0;
      released_q     <= 4'd0;
      write_q        <= 1'b0;
      read_valid_q   <= 1'b0;
      repair_read_q  <= 1'b0;
      repair_ready_o <= 1'b0;
      in_ready_o     <= 1'b0;
      out_valid_o    <= 1'b0;
    end else begin
      repair_read_q  <= repair_valid_i && !repair_fetch && !repair_ready_o;
      repair_ready_o <= repair_fetch;
      in_ready_o     <= room_q && !repair_fetch;
      write_q        <= push || repair_ready_o;
      if (push) head_q <= head_q + 1'b1;
      if (fetch) begin
        tail_q      <= tail_q + 1'b1;
        column_q    <= tail_last_q ? 2 : column_q + 1'b1;
        tail_last_q <= column_q == page_bytes_i;
      end
      if (release_i != page_fetched) released_q <= released_q + {{3{!release_i}}, 1'b1};
      if (flow) begin
        read_valid_q <= has_page;
        out_valid_o  <= read_valid_q;
      end
    end
  end

endmodule

`default_nettype wire
