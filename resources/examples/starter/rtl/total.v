// A Wishbone slave, which Refab connects by its ports' names. A write adds to the total, and a read gives it.
module total (
  input  wire        clk_i,
  input  wire        rst_i,
  input  wire        stb_i,
  input  wire        we_i,
  input  wire [31:0] dat_i,
  output reg  [31:0] dat_o,
  output wire        ack_o
);
  assign ack_o = stb_i;

  always @(posedge clk_i)
    if (rst_i) dat_o <= 0;
    else if (stb_i && we_i) dat_o <= dat_o + dat_i;
endmodule
