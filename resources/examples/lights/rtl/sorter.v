// Keeps up to DEPTH numbers in order, as a Wishbone slave. A write adds one, and a read takes out the least.
module sorter #(parameter DEPTH = 28, WIDTH = 16) (
  input  wire             clk_i,
  input  wire             rst_i,
  input  wire             stb_i,
  input  wire             we_i,
  input  wire [WIDTH-1:0] dat_i,
  output wire [WIDTH-1:0] dat_o,
  output reg              ack_o,
  output reg              holding
);
  localparam [WIDTH-1:0] EMPTY = {WIDTH{1'b1}};

  // A transfer is taken in one cycle, compared with every number in the next, and carried out as it is acknowledged.
  reg [WIDTH-1:0] incoming;
  reg comparing, writing;
  reg [DEPTH*WIDTH-1:0] numbers;
  reg [DEPTH-1:0] greater;
  wire [(DEPTH+2)*WIDTH-1:0] padded = {EMPTY, numbers, EMPTY};
  wire [DEPTH:0] greater_before = {greater, 1'b0};
  assign dat_o = numbers[WIDTH-1:0];

  integer at;
  always @(posedge clk_i) begin
    {incoming, writing} <= {dat_i, we_i};
    comparing <= !rst_i && stb_i && !comparing && !ack_o;
    ack_o <= !rst_i && comparing;
    holding <= dat_o != EMPTY;
    for (at = 0; at < DEPTH; at = at + 1) begin
      greater[at] <= numbers[at*WIDTH +: WIDTH] > incoming;
      if (rst_i) numbers[at*WIDTH +: WIDTH] <= EMPTY;
      else if (ack_o && !writing) numbers[at*WIDTH +: WIDTH] <= padded[(at+2)*WIDTH +: WIDTH];
      else if (ack_o && greater[at]) numbers[at*WIDTH +: WIDTH] <= greater_before[at] ? padded[at*WIDTH +: WIDTH] : incoming;
    end
  end
endmodule
