// A slave of the request port that keeps a digest of every transfer, and stops the simulation if the port is misused.
// Bits 29:28 of an address choose a memory of 256 words, a counter that each read advances, words with unknown bits,
// or a failure. A transfer takes `latency` cycles more than one.
module request_slave (
    input clk_i, valid_i, write_i, input [29:0] address_i, input [31:0] data_i,
    output done_o, failed_o, output [31:0] data_o);
  reg [31:0] memory[0:255];
  reg [31:0] counter = 0, transfers = 0, digest = 0, latency = 0, waited = 0;
  reg [63:0] standing = 0;
  integer index;
  initial for (index = 0; index < 256; index = index + 1) memory[index] = 0;

  wire [1:0] kind = address_i[29:28];
  wire [31:0] written = write_i ? data_i : 0;
  wire [63:0] request = {valid_i, write_i, address_i, written};
  wire [31:0] word = kind == 0 ? memory[address_i[9:2]] : kind == 1 ? counter : {address_i[23:0], 8'b10xx_01x1};

  assign done_o = valid_i && waited >= latency;
  assign failed_o = done_o ? kind == 3 : 1'bx;
  assign data_o = done_o && !write_i && kind != 3 ? word : 32'bx;

  always @(posedge clk_i) begin
    if (valid_i === 1'bx || (waited != 0 && request !== standing)) $fatal(1, "a request did not stand");
    if (valid_i) begin
      standing <= request;
      waited <= done_o ? 0 : waited + 1;
    end
    if (done_o) begin
      transfers <= transfers + 1;
      digest <= (digest * 31 + {1'b0, write_i, address_i}) * 31 + written;
      if (write_i && kind == 0) memory[address_i[9:2]] <= data_i;
      if (!write_i && kind == 1) counter <= counter + 1;
    end
  end
endmodule
