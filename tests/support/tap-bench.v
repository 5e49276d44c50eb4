// A JTAG chain around a design, with models of the primitives that a static design instantiates. tap-rig.ts drives it
// through standard input, and writes the two files that it includes.
// A character from 0 to 3 is one clock with TMS in its high bit and TDI in its low, and is answered with TDO.
// "!INDEX VALUE" runs a command.
`timescale 1ns / 1ps

module tap_bench #(parameter [31:0] IDCODE = 0, parameter TOWARD_TDI = 0, TOWARD_TDO = 0);
  localparam RESET = 0, IDLE = 1, CAPTURE_DR = 3, SHIFT_DR = 4, UPDATE_DR = 8;
  localparam CAPTURE_IR = 10, SHIFT_IR = 11, UPDATE_IR = 15;
  // The next state with TMS low and high, a digit for each state from the last to the first.
  localparam [63:0] LOW = 64'h1BDDBBA146644311, HIGH = 64'h2FEFCC0287855920;
  localparam DEVICES = TOWARD_TDI + 1 + TOWARD_TDO, FPGA = TOWARD_TDI;

  reg tck = 0, tms = 1, fpga_tdi = 0, clock = 0, halted = 0, user_tdo_latched = 0;
  // The design sees a new state from the falling edge. On the virtual board it does from the rising one.
  reg [3:0] state = RESET, shown_state = RESET;
  reg [2:0] user = 0;
  integer clock_half_period = 5, tck_half_period = 20, character, index, device, scanned;
  reg [31:0] value;
  integer standard_input;
  wire user1_tdo, user2_tdo, user3_tdo, user4_tdo;
  wire [4:1] user_tdo = {user4_tdo, user3_tdo, user2_tdo, user1_tdo};

  `include "design.vh"

  always #(clock_half_period) clock = !clock && !halted;

  // The other devices are ARM debug ports. Every device shifts one register, of whatever length is selected.
  reg [31:0] shifted[0:DEVICES - 1];
  integer length[0:DEVICES - 1];
  reg identifying[0:DEVICES - 1];
  reg carried, out;

  task pulse(input tdi);
    begin
      carried = tdi;
      if (state == SHIFT_DR || state == SHIFT_IR)
        for (device = 0; device < DEVICES; device = device + 1) begin
          if (device == FPGA) fpga_tdi = carried;
          out = device == FPGA && user != 0 && state == SHIFT_DR ? user_tdo_latched : shifted[device][0];
          shifted[device] = (shifted[device] >> 1) | ({31'd0, carried} << (length[device] - 1));
          carried = out;
        end
      else carried = 1;
      $write("%b", carried);

      #(tck_half_period) tck = 1;
      #1;
      state = tms ? HIGH[4 * state +: 4] : LOW[4 * state +: 4];
      if (state != SHIFT_DR && state != IDLE) enter_state;
      #(tck_half_period - 1) tck = 0;
      shown_state = state;
      if (user != 0) user_tdo_latched = user_tdo[user];
    end
  endtask

  task enter_state;
    for (device = 0; device < DEVICES; device = device + 1)
      case (state)
        RESET: begin
          identifying[device] = 1;
          user = 0;
        end
        CAPTURE_IR: begin
          shifted[device] = device == FPGA ? 32'b110101 : 1;
          length[device] = device == FPGA ? 6 : 4;
        end
        UPDATE_IR: begin
          identifying[device] = shifted[device] == (device == FPGA ? 32'h09 : 32'h0E);
          if (device == FPGA)
            case (shifted[device])
              32'h02: user = 1;
              32'h03: user = 2;
              32'h22: user = 3;
              32'h23: user = 4;
              default: user = 0;
            endcase
        end
        CAPTURE_DR: begin
          shifted[device] = !identifying[device] ? 0 : device == FPGA ? IDCODE : 32'h4BA00477;
          length[device] = identifying[device] ? 32 : 1;
        end
        default: ;
      endcase
  endtask

  initial begin
    standard_input = 32'h80000000;
    enter_state;
    forever begin
      character = $fgetc(standard_input);
      if (character < 0) begin
        $finish;
        #1;
      end else if (character == "\n") begin
        $write("\n");
        $fflush;
      end else if (character == "!") begin
        scanned = $fscanf(standard_input, "%d %d", index, value);
        `include "commands.vh"
      end else begin
        tms = character[1];
        pulse(character[0]);
      end
    end
  end
endmodule

module BSCANE2 #(parameter JTAG_CHAIN = 1, DISABLE_JTAG = "FALSE") (
    output CAPTURE, DRCK, RESET, RUNTEST, SEL, SHIFT, TCK, TDI, TMS, UPDATE, input TDO);
  assign {TCK, TDI, TMS} = {tap_bench.tck, tap_bench.fpga_tdi, tap_bench.tms};
  assign SEL = tap_bench.user == JTAG_CHAIN;
  assign {RESET, RUNTEST} = {tap_bench.shown_state == 0, tap_bench.shown_state == 1};
  assign {CAPTURE, SHIFT} = {tap_bench.shown_state == 3, tap_bench.shown_state == 4};
  assign UPDATE = tap_bench.shown_state == 8;
  assign DRCK = SEL && (CAPTURE || SHIFT ? TCK : 1'b1);
  generate
    if (JTAG_CHAIN == 1) assign tap_bench.user1_tdo = TDO;
    if (JTAG_CHAIN == 2) assign tap_bench.user2_tdo = TDO;
    if (JTAG_CHAIN == 3) assign tap_bench.user3_tdo = TDO;
    if (JTAG_CHAIN == 4) assign tap_bench.user4_tdo = TDO;
  endgenerate
endmodule

module BUFG (output O, input I);
  assign O = I;
endmodule

module BUFGCE (output O, input CE, I);
  reg enabled = 0;
  always @* if (!I) enabled = CE;
  assign O = I && enabled;
endmodule

module SRL16E #(parameter [15:0] INIT = 0) (output Q, input A0, A1, A2, A3, CE, CLK, D);
  reg [15:0] bits = INIT;
  always @(posedge CLK) if (CE) bits <= {bits[14:0], D};
  assign Q = bits[{A3, A2, A1, A0}];
endmodule

module RAM32X1S #(parameter [31:0] INIT = 0) (output O, input A0, A1, A2, A3, A4, D, WCLK, WE);
  reg [31:0] bits = INIT;
  always @(posedge WCLK) if (WE) bits[{A4, A3, A2, A1, A0}] <= D;
  assign O = bits[{A4, A3, A2, A1, A0}];
endmodule

module RAM32X1D #(parameter [31:0] INIT = 0) (
    output DPO, SPO, input A0, A1, A2, A3, A4, DPRA0, DPRA1, DPRA2, DPRA3, DPRA4, D, WCLK, WE);
  reg [31:0] bits = INIT;
  always @(posedge WCLK) if (WE) bits[{A4, A3, A2, A1, A0}] <= D;
  assign SPO = bits[{A4, A3, A2, A1, A0}];
  assign DPO = bits[{DPRA4, DPRA3, DPRA2, DPRA1, DPRA0}];
endmodule
