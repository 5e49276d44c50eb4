// Flip-flops and plain logic, for the self-test.
//
//   0   value    read and write
//   4   mixed    read: a function of value that depends on the order of each LUT's inputs
//   8   up       read: counts cycles. A write clears both counters, and they count while its bit 0 is set
//   12  down     read: counts the same cycles downward. A write stops both where they are
module counter (
  input  wire        clk_i,
  input  wire        rst_i,
  input  wire        stb_i,
  input  wire        we_i,
  input  wire [3:0]  adr_i,
  input  wire [15:0] dat_i,
  output reg  [15:0] dat_o,
  output reg         ack_o
);
  reg [15:0] value, up, down;
  reg counting;
  wire writes = stb_i & we_i & !ack_o;

  always @(posedge clk_i) begin
    ack_o <= stb_i & !ack_o;
    if (counting) {up, down} <= {up + 16'd1, down - 16'd1};
    if (writes && adr_i[3:2] == 0) value <= dat_i;
    if (writes && adr_i[3:2] == 2) {counting, up, down} <= {dat_i[0], 32'd0};
    if (writes && adr_i[3:2] == 3) counting <= 0;
    if (rst_i) {ack_o, counting, value, up, down} <= 0;
  end

  always @*
    case (adr_i[3:2])
      0: dat_o = value;
      1: dat_o = (value & ~(value >> 1)) ^ (value << 3);
      2: dat_o = up;
      3: dat_o = down;
    endcase
endmodule
