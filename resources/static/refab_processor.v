// A Zynq's processor as a master of the bus: each beat on its port GP0 (AXI3; UG585, chapter 5) becomes one request.
// The processor finds bus address A at 0x40000000 + A. The boot code sets the processor up, so its block has no settings.
//
// The bus has only whole words. A read of less reads the whole word, and a write of less is refused. A refused or failed
// beat answers SLVERR, and the rest of its write burst is not made.
`default_nettype none

module refab_processor (
    input  wire        clk_i,
    output wire        valid_o,
    output wire        write_o,
    output wire [29:0] address_o,
    output wire [31:0] data_o,
    input  wire        done_i,
    input  wire        failed_i,
    input  wire [31:0] data_i
);
  localparam [1:0] FIXED = 2'd0, WRAP = 2'd2;
  localparam [1:0] OKAY = 2'd0, SLVERR = 2'd2;
  localparam [1:0] TAKE_DATA = 2'd0, REQUEST = 2'd1, END_BEAT = 2'd2, RESPOND = 2'd3;

  wire reset_n, aw_valid, w_valid, b_ready, ar_valid, r_ready;
  wire [11:0] aw_id, ar_id;
  wire [31:0] aw_address, ar_address, w_data;
  wire [3:0] aw_length, ar_length, w_strobes;
  wire [1:0] aw_size, ar_size, aw_burst, ar_burst;

  reg [1:0] step = TAKE_DATA;
  reg writing = 1'b0;
  reg failed = 1'b0;
  reg [11:0] id = 12'd0;
  reg [29:0] address = 30'd0;
  reg [31:0] data = 32'd0;
  reg [3:0] beats_left = 4'd0;
  reg [1:0] size = 2'd0;
  // The bits of the address that may change within this burst, which never leaves its 4 KiB.
  reg [11:0] moving_bits = 12'd0;

  // A burst is in progress. This is kept in a LUT, so that a chip-wide restore between bursts cannot bring one back.
  wire active;

  // Until the boot code has joined the processor to the fabric, its outputs are all at one level. No address of GP0 is.
  wire write_waits = reset_n && aw_valid && aw_address[31:30] == 2'b01;
  wire read_waits = reset_n && ar_valid && ar_address[31:30] == 2'b01;
  // If both wait, they take turns.
  wire take_write = !active && write_waits && !(read_waits && writing);
  wire take_read = !active && read_waits && !take_write;

  wire [1:0] new_size = take_write ? aw_size : ar_size;
  wire [1:0] new_burst = take_write ? aw_burst : ar_burst;
  wire [3:0] new_length = take_write ? aw_length : ar_length;
  wire [11:0] next_offset = address[11:0] + (12'd1 << size);

  wire last_beat = beats_left == 4'd0;
  wire w_ready = active && step == TAKE_DATA;
  wire b_valid = active && step == RESPOND && writing;
  wire r_valid = active && step == RESPOND && !writing;
  wire [1:0] response = failed ? SLVERR : OKAY;
  // A reset ends a burst, but a request must stand until it is done.
  wire abandon = active && !reset_n && step != REQUEST;
  wire finish = (b_valid && b_ready) || (r_valid && r_ready && last_beat) || abandon;

  assign valid_o = active && step == REQUEST;
  assign write_o = writing;
  assign address_o = {address[29:2], 2'b00};
  assign data_o = data;

  always @(posedge clk_i) begin
    if (take_write || take_read) begin
      step <= take_write ? TAKE_DATA : REQUEST;
      writing <= take_write;
      failed <= 1'b0;
      id <= take_write ? aw_id : ar_id;
      address <= take_write ? aw_address[29:0] : ar_address[29:0];
      beats_left <= new_length;
      size <= new_size;
      if (new_burst == FIXED) moving_bits <= 12'h000;
      else if (new_burst == WRAP) moving_bits <= {8'd0, new_length} << new_size;
      else moving_bits <= 12'hFFF;
    end else if (active) begin
      case (step)
        TAKE_DATA:
          if (w_valid) begin
            data <= w_data;
            if (w_strobes != 4'hF && w_strobes != 4'h0) failed <= 1'b1;
            step <= w_strobes == 4'hF && !failed ? REQUEST : END_BEAT;
          end
        REQUEST:
          if (done_i) begin
            failed <= failed_i;
            data <= failed_i || writing ? 32'd0 : data_i;
            step <= writing ? END_BEAT : RESPOND;
          end
        END_BEAT: begin
          address[11:0] <= (address[11:0] & ~moving_bits) | (next_offset & moving_bits);
          beats_left <= beats_left - 4'd1;
          step <= !writing ? REQUEST : last_beat ? RESPOND : TAKE_DATA;
        end
        default: if (r_valid && r_ready) step <= END_BEAT;
      endcase
    end
  end

  (* DONT_TOUCH = "TRUE" *) SRL16E #(.INIT(16'h0000)) active_bit (
      .CLK(clk_i), .CE(take_write || take_read || finish), .D(!active), .Q(active),
      .A0(1'b0), .A1(1'b0), .A2(1'b0), .A3(1'b0)
  );

  // verilator lint_off PINMISSING
  PS7 processor (
      .MAXIGP0ACLK(clk_i), .MAXIGP0ARESETN(reset_n),
      .MAXIGP0AWVALID(aw_valid), .MAXIGP0AWREADY(take_write), .MAXIGP0AWID(aw_id), .MAXIGP0AWADDR(aw_address),
      .MAXIGP0AWLEN(aw_length), .MAXIGP0AWSIZE(aw_size), .MAXIGP0AWBURST(aw_burst),
      .MAXIGP0WVALID(w_valid), .MAXIGP0WREADY(w_ready), .MAXIGP0WDATA(w_data), .MAXIGP0WSTRB(w_strobes),
      .MAXIGP0BVALID(b_valid), .MAXIGP0BREADY(b_ready), .MAXIGP0BID(id), .MAXIGP0BRESP(response),
      .MAXIGP0ARVALID(ar_valid), .MAXIGP0ARREADY(take_read), .MAXIGP0ARID(ar_id), .MAXIGP0ARADDR(ar_address),
      .MAXIGP0ARLEN(ar_length), .MAXIGP0ARSIZE(ar_size), .MAXIGP0ARBURST(ar_burst),
      .MAXIGP0RVALID(r_valid), .MAXIGP0RREADY(r_ready), .MAXIGP0RID(id), .MAXIGP0RRESP(response),
      .MAXIGP0RDATA(data), .MAXIGP0RLAST(last_beat)
  );
  // verilator lint_on PINMISSING
endmodule

`default_nettype wire
