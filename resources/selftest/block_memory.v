// 1024 words of block RAM, for the self-test. Every transfer reads afresh, so the RAM's output latch holds no state.
module block_memory (
  input  wire        clk_i,
  input  wire        rst_i,
  input  wire        stb_i,
  input  wire        we_i,
  input  wire [11:0] adr_i,
  input  wire [15:0] dat_i,
  output reg  [15:0] dat_o,
  output reg         ack_o
);
  (* ram_style = "block" *) reg [15:0] ram [0:1023];
  // A block RAM's inputs need a long hold time, which a path straight from the socket may be too quick for.
  reg [9:0] word;
  reg [15:0] data;
  reg active, writes;

  always @(posedge clk_i) begin
    {word, data, writes} <= {adr_i[11:2], dat_i, we_i};
    active <= stb_i & !active & !ack_o & !rst_i;
    ack_o <= active & !rst_i;
    if (active) begin
      if (writes) ram[word] <= data;
      else dat_o <= ram[word];
    end
  end
endmodule
