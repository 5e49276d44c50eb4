// A bus master that a host drives over JTAG, under USER3. docs/bridge-protocol.md gives the format of its scans.
//
// One scan stores a batch of entries, which runs on clk_i only if its CRC is good. A later scan reads the reply.
// Each buffer is written on one side and read on the other, and never both at once, so the clocks need no relation.
//
// A chip-wide restore may put any value in any flip-flop. So the three bits that say whether a batch is due or running
// are kept in LUTs, which a restore leaves alone. The rest is set afresh at the start of each scan and of each batch.
`default_nettype none

// Its constraints name its ports, so synthesis must not dissolve it.
(* keep_hierarchy = "yes" *)
module refab_bridge (
    input  wire        clk_i,
    output wire        valid_o,
    output wire        write_o,
    output wire [29:0] address_o,
    output wire [31:0] data_o,
    input  wire        done_i,
    input  wire        failed_i,
    input  wire [31:0] data_i
);
  localparam [31:0] SIGNATURE = 32'h1B5D6E93;
  localparam [4:0] KEY = 5'b10110;
  localparam [31:0] POLYNOMIAL = 32'hEDB88320;
  localparam [1:0] OP_END = 2'd0, OP_ADDRESS = 2'd1, OP_WRITE = 2'd2, OP_READ = 2'd3;

  (* ram_style = "distributed" *) reg [33:0] entries[0:63];
  (* ram_style = "distributed" *) reg [31:0] results[0:63];

  // The sequence bit of the last batch that was accepted, that was started, and that has finished.
  wire accepted, started, finished;

  // How far the last batch got.
  reg [5:0] entry_index = 6'd0;
  reg [6:0] result_count = 7'd0;
  reg failed = 1'b0;

  // ---- The side of TCK

  localparam [2:0] HUNT = 3'd0, COMMAND = 3'd1, ENTRIES = 3'd2, STORED = 3'd3;
  localparam [2:0] STATUS = 3'd4, RESULTS = 3'd5, CHECK = 3'd6, IGNORE = 3'd7;

  wire unbuffered_tck, tck, tdi, tdo, selected, capture, shift;
  wire [4:0] unused_pins;

  BSCANE2 #(.JTAG_CHAIN(3)) port (
      .TCK(unbuffered_tck), .TDI(tdi), .TDO(tdo), .SEL(selected), .CAPTURE(capture), .SHIFT(shift),
      .DRCK(unused_pins[0]), .RESET(unused_pins[1]), .RUNTEST(unused_pins[2]), .TMS(unused_pins[3]),
      .UPDATE(unused_pins[4])
  );
  BUFG tck_buffer (.I(unbuffered_tck), .O(tck));

  reg [2:0] phase = HUNT;
  reg [5:0] bit_index = 6'd0;
  reg [5:0] word_index = 6'd0;
  reg [32:0] earlier_bits = 33'd0;
  reg [31:0] crc = 32'd0;
  // In a request this is the sequence bit. In a reply it inverts TDO.
  reg flag = 1'b0;
  // Taken once in each scan, so that a reply never mixes a running batch with a finished one.
  reg was_busy = 1'b0;
  (* ASYNC_REG = "TRUE" *) reg [1:0] finished_sync = 2'b00;

  wire shifting = selected && shift;
  wire busy = accepted != finished_sync[1];

  // The field that ends with the bit now on TDI.
  wire [33:0] new_entry = {tdi, earlier_bits};
  wire [4:0] command_key = new_entry[31:27];
  wire command_flag = new_entry[32];
  wire command_is_request = new_entry[33];

  reg field_ends;
  always @* begin
    case (phase)
      HUNT: field_ends = tdi;  // Devices in BYPASS put zeros before the start bit.
      COMMAND: field_ends = bit_index == 6'd6;
      ENTRIES: field_ends = bit_index == 6'd33;
      STATUS: field_ends = bit_index == 6'd15;
      RESULTS, CHECK: field_ends = bit_index == 6'd31;
      default: field_ends = 1'b0;
    endcase
  end

  reg [2:0] next_phase;
  always @* begin
    case (phase)
      HUNT: next_phase = COMMAND;
      COMMAND:
        if (command_key != KEY) next_phase = IGNORE;
        else if (!command_is_request) next_phase = STATUS;
        else if (busy || command_flag == accepted) next_phase = IGNORE;
        else next_phase = ENTRIES;
      ENTRIES: next_phase = new_entry[1:0] == OP_END ? STORED : ENTRIES;
      STATUS, RESULTS: next_phase = tdi ? RESULTS : CHECK;
      default: next_phase = IGNORE;
    endcase
  end

  wire [15:0] status = {was_busy ? 14'd0 : {result_count, entry_index, failed}, was_busy, accepted};
  wire [31:0] result = results[word_index];
  wire replying = phase == STATUS || phase == RESULTS || phase == CHECK;
  wire reply_bit = phase == STATUS ? status[bit_index[3:0]] : phase == RESULTS ? result[bit_index[4:0]] : crc[0];
  wire storing = phase == ENTRIES || phase == STORED;
  assign tdo = replying ? reply_bit ^ flag : !storing && SIGNATURE[bit_index[4:0]];

  // While the CRC itself is sent the feedback is 0, so the register simply shifts.
  wire feedback = crc[0] ^ (replying ? reply_bit : tdi);

  always @(posedge tck) begin
    finished_sync <= {finished_sync[0], finished};
    if (shifting) earlier_bits <= new_entry[33:1];

    if (selected && capture) begin
      phase <= HUNT;
      bit_index <= 6'd0;
      word_index <= 6'd0;
      crc <= 32'hFFFFFFFF;
    end else if (shifting) begin
      bit_index <= field_ends ? 6'd0 : bit_index + 6'd1;
      if (field_ends) phase <= next_phase;
      if (field_ends && (phase == ENTRIES || phase == RESULTS)) word_index <= word_index + 6'd1;
      if (replying || phase == ENTRIES) crc <= (crc >> 1) ^ (POLYNOMIAL & {32{feedback}});
      if (phase == COMMAND) begin
        flag <= command_flag;
        was_busy <= busy;
      end
    end
  end

  always @(posedge tck) if (shifting && phase == ENTRIES && field_ends) entries[word_index] <= new_entry;

  // The last entry carries the CRC, which brings the register to 0. UPDATE is not waited for: it may fall with the
  // rise of TCK, before that edge has passed the buffer.
  wire accept = shifting && phase == STORED && crc == 32'd0;
  (* DONT_TOUCH = "TRUE" *) SRL16E #(.INIT(16'h0000)) accepted_bit (
      .CLK(tck), .CE(accept), .D(flag), .Q(accepted), .A0(1'b0), .A1(1'b0), .A2(1'b0), .A3(1'b0)
  );

  // ---- The side of clk_i

  localparam [1:0] FETCH = 2'd0, DECODE = 2'd1, TRANSFER = 2'd2, FINISH = 2'd3;

  reg [1:0] step = FETCH;
  reg [33:0] entry = 34'd0;
  reg [29:0] address = 30'd0;
  reg rising = 1'b0;
  (* ASYNC_REG = "TRUE" *) reg [1:0] accepted_sync = 2'b00;

  wire [1:0] operation = entry[1:0];
  wire [31:0] operand = entry[33:2];
  wire running = started != finished;
  // After a restore the synchroniser is wrong for two cycles, so the bit itself must agree. At any other time that
  // has been steady for as long.
  wire start = !running && accepted_sync[1] != finished && accepted != finished;

  assign valid_o = running && step == TRANSFER;
  assign write_o = operation == OP_WRITE;
  assign address_o = address;
  assign data_o = operand;

  always @(posedge clk_i) begin
    accepted_sync <= {accepted_sync[0], accepted};

    if (start) begin
      step <= FETCH;
      entry_index <= 6'd0;
      result_count <= 7'd0;
      failed <= 1'b0;
    end else if (running) begin
      case (step)
        FETCH: begin
          entry <= entries[entry_index];
          step <= DECODE;
        end
        DECODE:
          if (operation == OP_END) step <= FINISH;
          else if (operation == OP_ADDRESS) begin
            {rising, address} <= operand[30:0];
            entry_index <= entry_index + 6'd1;
            step <= FETCH;
          end else if (operation == OP_READ && result_count == operand[6:0]) begin
            entry_index <= entry_index + 6'd1;
            step <= FETCH;
          end else step <= TRANSFER;
        TRANSFER:
          if (done_i && failed_i) begin
            failed <= 1'b1;
            step <= FINISH;
          end else if (done_i) begin
            address[29:2] <= address[29:2] + {27'd0, rising};
            if (write_o) entry_index <= entry_index + 6'd1;
            else result_count <= result_count + 7'd1;
            step <= FETCH;
          end
        default: ;
      endcase
    end
  end

  always @(posedge clk_i) if (valid_o && done_i && !write_o) results[result_count[5:0]] <= data_i;

  (* DONT_TOUCH = "TRUE" *) SRL16E #(.INIT(16'h0000)) started_bit (
      .CLK(clk_i), .CE(start), .D(!finished), .Q(started), .A0(1'b0), .A1(1'b0), .A2(1'b0), .A3(1'b0)
  );
  (* DONT_TOUCH = "TRUE" *) SRL16E #(.INIT(16'h0000)) finished_bit (
      .CLK(clk_i), .CE(running && step == FINISH), .D(started), .Q(finished),
      .A0(1'b0), .A1(1'b0), .A2(1'b0), .A3(1'b0)
  );
endmodule

`default_nettype wire
