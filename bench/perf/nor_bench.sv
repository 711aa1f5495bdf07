// Programs and reads back +pages=N times 2048 bytes of a parallel NOR, 16 bits wide, with the write
// buffer and page-mode reads, at its shortest cycles. With PLAIN defined, the chip is the baseline.
`timescale 1ns / 1ps
module nor_bench;
  localparam int BufferWords = 32, ReadPageWords = 8;

  logic ce_n = 1, oe_n = 1, we_n = 1, driving = 0;
  logic [24:0] a = 0;
  logic [15:0] out = 0;
  wire [15:0] dq = driving ? out : 'z;
  tri1 ry_by_n;

`ifdef PLAIN
  /* verilator lint_off WAITCONST */
  plain_nor flash (.ce_n, .oe_n, .we_n, .a(20'(a)), .dq, .ry_by_n);
`else
  vf_nor #(.PART("MX29GL512F")) flash (
      .vcc(1'b1), .ce_n, .oe_n, .we_n, .reset_n(1'b1), .wp_n(1'b1), .byte_n(1'b1), .acc_hv(1'b0),
      .a9_hv(1'b0), .a, .dq, .ry_by_n);
`endif

  `include "workload.svh"
  localparam int PageWords = PageBytes / 2;

  function automatic logic [15:0] word(int page, int index);
    return {pattern(page, 2 * index + 1), pattern(page, 2 * index)};
  endfunction

  task automatic write(logic [24:0] address, logic [15:0] value);
    a = address;
    out = value;
    we_n = 0;
    #50 we_n = 1;
    #50;
  endtask

  task automatic power_up;
    #500_100;
  endtask

  task automatic program_page(int page);
    ce_n = 0;
    driving = 1;
    for (int first = page * PageWords; first < (page + 1) * PageWords; first += BufferWords) begin
      write('h555, 'hAA);
      write('h2AA, 'h55);
      write(25'(first), 'h25);
      write(25'(first), 16'(BufferWords - 1));
      for (int i = first; i < first + BufferWords; i++) begin
        write(25'(i), word(page, i & (PageWords - 1)));
      end
      write(25'(first), 'h29);
      #60 wait (ry_by_n);
      #50;
    end
    ce_n = 1;
    driving = 0;
    #50;
  endtask

  // Each word is taken a nanosecond after its access time.
  task automatic read_page(int page);
    {ce_n, oe_n} = 0;
    for (int i = 0; i < PageWords; i++) begin
      a = 25'(page * PageWords + i);
      if (i % ReadPageWords == 0) #101;
      else #26;
      if (dq !== word(page, i)) mismatches++;
    end
    {ce_n, oe_n} = '1;
    #50;
  endtask
endmodule
