# The samples that a logic analyser takes at 150 MHz of a fast MX35UF1GE4AC, as CSV. The capture
# begins inside a frame. A page is read, polled and fetched, with a 12.5 MHz clock. The last frame
# follows after one sample of CS# high, where tCS is 30 ns. Nothing else is wrong.
function hold(samples) {
  while (samples-- > 0) print cs "," clk "," mosi "," miso
}
function byte(out, back,    bit) {
  for (bit = 128; bit >= 1; bit /= 2) {
    clk = 0; hold(1)
    mosi = int(out / bit) % 2; miso = int(back / bit) % 2; hold(5)
    clk = 1; hold(6)
  }
}
function begin() { cs = 0; hold(4) }
function end(pause) { clk = 0; hold(4); cs = 1; hold(pause) }
function status(answer) { begin(); byte(15, 0); byte(192, 0); byte(0, answer); end(30) }

BEGIN {
  print "CS#,CLK,MOSI,MISO"
  cs = clk = mosi = miso = 0
  byte(119, 0); end(30)
  begin(); byte(19, 0); byte(0, 0); byte(0, 0); byte(5, 0); end(30)
  status(1); status(1); status(0)
  begin(); byte(3, 0); byte(0, 0); byte(0, 0); byte(0, 0); byte(0, 165); end(1)
  status(0)
}
