// Memory in LUTs, for the self-test. Words 0 to 31 are a LUT RAM. A write to any of words 32 to 63 shifts a byte into a
// shift register, and a read of word 32 + n gives the byte that was written n writes before the last.
module lut_memory (
  input  wire       clk_i,
  input  wire       rst_i,
  input  wire       stb_i,
  input  wire       we_i,
  input  wire [7:0] adr_i,
  input  wire [7:0] dat_i,
  output wire [7:0] dat_o,
  output reg        ack_o
);
  wire writes = stb_i & we_i & !ack_o;
  wire [4:0] word = adr_i[6:2];
  wire [7:0] tapped;
  reg [7:0] ram [0:31];

  always @(posedge clk_i) begin
    ack_o <= stb_i & !ack_o & !rst_i;
    if (writes & !adr_i[7]) ram[word] <= dat_i;
  end

  genvar lane;
  for (lane = 0; lane < 8; lane = lane + 1) begin : lanes
    reg [31:0] taps;
    always @(posedge clk_i) if (writes & adr_i[7]) taps <= {taps[30:0], dat_i[lane]};
    assign tapped[lane] = taps[word];
  end

  assign dat_o = adr_i[7] ? tapped : ram[word];
endmodule
