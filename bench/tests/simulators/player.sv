// Plays the pin script +script=FILE (see script.hpp) to one family's inout shell and to its twin.
// NS is the length of a nanosecond in this file's time unit.
`ifndef NS
`define NS 1
`endif
module player;
  // Powered and deselected, as in veriflash/pins.hpp.
  logic [33:0] n = 'h73, s = 'h03, p = 'h7F;
  logic [15:0] bus = 0, oe = 0;
  int family = 0;

  wire [7:0] io, io_o, io_oe;
  wire [3:0] sio, sio_o, sio_oe;
  wire [15:0] dq, dq_o, dq_oe;
  tri1 rb_n, ry_by_n;
  wire split_rb_n, split_ry_by_n;

  for (genvar i = 0; i < 16; i++) begin : g_host
    if (i < 8) begin : g_io
      assign io[i] = oe[i] ? bus[i] : 1'bz;
    end
    if (i < 4) begin : g_sio
      assign sio[i] = oe[i] ? bus[i] : 1'bz;
    end
    assign dq[i] = oe[i] ? bus[i] : 1'bz;
  end

  `define NAND .vcc(n[0]), .ce_n(n[1]), .cle(n[2]), .ale(n[3]), .we_n(n[4]), .re_n(n[5]), \
      .wp_n(n[6]), .pt(n[7])
  `define SPI .vcc(s[0]), .cs_n(s[1]), .sclk(s[2])
  `define NOR .vcc(p[0]), .ce_n(p[1]), .oe_n(p[2]), .we_n(p[3]), .reset_n(p[4]), .wp_n(p[5]), \
      .byte_n(p[6]), .acc_hv(p[7]), .a9_hv(p[8]), .a(p[33:9])

  vf_nand #(.PART("MX30LF1G18AC"), .OPTIONS("seed=5")) inout0 (`NAND, .io, .rb_n);
  vf_nand_split #(.PART("mx30lf1g18ac-tj")) split0 (
      `NAND, .io_i(bus[7:0]), .io_host_oe(oe[7:0]), .io_o, .io_oe, .rb_n(split_rb_n));
  vf_spinand #(.PART("MX35UF1GE4AC")) inout1 (`SPI, .sio);
  vf_spinand_split #(.PART("MX35UF1GE4AC")) split1 (
      `SPI, .sio_i(bus[3:0]), .sio_host_oe(oe[3:0]), .sio_o, .sio_oe);
  vf_nor #(.PART("MX29GL512F")) inout2 (`NOR, .dq, .ry_by_n);
  vf_nor_split #(.PART("MX29GL512F")) split2 (
      `NOR, .dq_i(bus), .dq_host_oe(oe), .dq_o, .dq_oe, .ry_by_n(split_ry_by_n));

  wire [15:0] shared = family == 0 ? 16'(io) : family == 1 ? 16'(sio) : dq;
  wire [15:0] twin = family == 0 ? 16'(io_o) : family == 1 ? 16'(sio_o) : dq_o;
  wire [15:0] twin_oe = family == 0 ? 16'(io_oe) : family == 1 ? 16'(sio_oe) : dq_oe;
  wire [1:0] ready = family == 0 ? {rb_n, split_rb_n} : {ry_by_n, split_ry_by_n};

  string path;
  int file, verb;
  longint delay;
  logic [33:0] new_level;
  logic [15:0] new_bus, new_oe;

  initial begin
    if (!$value$plusargs("script=%s", path)) $fatal(1, "no +script");
    if (!$value$plusargs("family=%d", family)) $fatal(1, "no +family");
    file = $fopen(path, "r");
    while ($fscanf(file, "%d %d %h %h %h", verb, delay, new_level, new_bus, new_oe) == 5) begin
      if (verb == 0) begin
        if (family == 0) n = new_level;
        if (family == 1) s = new_level;
        if (family == 2) p = new_level;
        {bus, oe} = {new_bus, new_oe};
        #(delay * `NS);
      end else if (verb == 1) begin
        $display("> %h %h %h", shared & new_bus, twin & new_bus, twin_oe & new_bus);
      end else begin
        wait (ready == {2{new_bus[0]}});
        $display("> ready %0d at %0d", new_bus[0], $time / `NS);
      end
    end
    $display("> end");
    if ($test$plusargs("fatal")) $fatal(1, "the testbench gives up");
    $finish;
  end

  wire unused = &{n, s, p};
endmodule
