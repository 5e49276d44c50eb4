// The CRC-32 of the bytes that are written to it, as a Wishbone slave. Its low byte is shown on LEDs.
module crc32 (
  input  wire        wb_clk_i,
  input  wire        wb_rst_i,
  input  wire        wb_stb_i,
  input  wire        wb_we_i,
  input  wire [7:0]  wb_dat_i,
  output wire [31:0] wb_dat_o,
  output reg         wb_ack_o,
  output wire [7:0]  low_byte
);
  localparam [31:0] POLYNOMIAL = 32'hedb88320;

  function [31:0] with_byte(input [31:0] crc, input [7:0] data);
    integer round;
    begin
      with_byte = crc ^ {24'b0, data};
      for (round = 0; round < 8; round = round + 1) with_byte = (with_byte >> 1) ^ (POLYNOMIAL & {32{with_byte[0]}});
    end
  endfunction

  reg [31:0] remainder;
  reg [7:0] taken;
  reg pending;
  assign wb_dat_o = ~remainder;
  assign low_byte = wb_dat_o[7:0];

  always @(posedge wb_clk_i) begin
    wb_ack_o <= !wb_rst_i && wb_stb_i && !wb_ack_o;
    pending <= !wb_rst_i && wb_stb_i && wb_we_i && !wb_ack_o;
    taken <= wb_dat_i;
    if (wb_rst_i) remainder <= ~32'b0;
    else if (pending) remainder <= with_byte(remainder, taken);
  end
endmodule
