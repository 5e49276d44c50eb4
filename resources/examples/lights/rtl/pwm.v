// Dims an LED. It has no bus port, so Refab makes a register of `duty`.
module pwm (
  input  wire       clk,
  input  wire [7:0] duty,
  output reg        lamp = 0
);
  reg [7:0] count = 0;

  always @(posedge clk) begin
    count <= count + 1;
    lamp <= count < duty;
  end
endmodule
