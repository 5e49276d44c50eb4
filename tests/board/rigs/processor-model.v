// A stand-in for the PS7 whose tasks make AXI3 bursts on GP0, with random pauses, and print what comes back.
module PS7 (
    input MAXIGP0ACLK, output reg MAXIGP0ARESETN = 1,
    output reg MAXIGP0AWVALID = 0, input MAXIGP0AWREADY, output reg [11:0] MAXIGP0AWID,
    output reg [31:0] MAXIGP0AWADDR, output reg [3:0] MAXIGP0AWLEN, output reg [1:0] MAXIGP0AWSIZE, MAXIGP0AWBURST,
    output reg MAXIGP0WVALID = 0, input MAXIGP0WREADY, output reg [31:0] MAXIGP0WDATA, output reg [3:0] MAXIGP0WSTRB,
    input MAXIGP0BVALID, output reg MAXIGP0BREADY = 0, input [11:0] MAXIGP0BID, input [1:0] MAXIGP0BRESP,
    output reg MAXIGP0ARVALID = 0, input MAXIGP0ARREADY, output reg [11:0] MAXIGP0ARID,
    output reg [31:0] MAXIGP0ARADDR, output reg [3:0] MAXIGP0ARLEN, output reg [1:0] MAXIGP0ARSIZE, MAXIGP0ARBURST,
    input MAXIGP0RVALID, output reg MAXIGP0RREADY = 0, input [11:0] MAXIGP0RID, input [1:0] MAXIGP0RRESP,
    input [31:0] MAXIGP0RDATA, input MAXIGP0RLAST);
  integer seed = 1, write_beat, read_beat;

  task automatic pause;
    repeat ({$random(seed)} % 4) @(posedge MAXIGP0ACLK);
  endtask

  // Beat N carries `first` + N, under digit N of `strobes`.
  task write(input [11:0] id, input [31:0] address, input [3:0] length, input [1:0] size, burst,
             input [31:0] first, input [63:0] strobes);
    begin
      fork
        begin
          pause;
          {MAXIGP0AWVALID, MAXIGP0AWID, MAXIGP0AWADDR} <= {1'b1, id, address};
          {MAXIGP0AWLEN, MAXIGP0AWSIZE, MAXIGP0AWBURST} <= {length, size, burst};
          do @(posedge MAXIGP0ACLK); while (!MAXIGP0AWREADY);
          {MAXIGP0AWVALID, MAXIGP0AWID, MAXIGP0AWADDR, MAXIGP0AWLEN, MAXIGP0AWSIZE, MAXIGP0AWBURST} <= {1'b0, 52'bx};
        end
        for (write_beat = 0; write_beat <= length; write_beat = write_beat + 1) begin
          pause;
          {MAXIGP0WVALID, MAXIGP0WSTRB} <= {1'b1, strobes[4 * write_beat +: 4]};
          MAXIGP0WDATA <= first + write_beat;
          do @(posedge MAXIGP0ACLK); while (!MAXIGP0WREADY);
          {MAXIGP0WVALID, MAXIGP0WSTRB, MAXIGP0WDATA} <= {1'b0, 36'bx};
        end
      join
      pause;
      MAXIGP0BREADY <= 1;
      do @(posedge MAXIGP0ACLK); while (!MAXIGP0BVALID);
      MAXIGP0BREADY <= 0;
      $display("B %0d %0d", MAXIGP0BID, MAXIGP0BRESP);
    end
  endtask

  task read(input [11:0] id, input [31:0] address, input [3:0] length, input [1:0] size, burst);
    begin
      pause;
      {MAXIGP0ARVALID, MAXIGP0ARID, MAXIGP0ARADDR} <= {1'b1, id, address};
      {MAXIGP0ARLEN, MAXIGP0ARSIZE, MAXIGP0ARBURST} <= {length, size, burst};
      do @(posedge MAXIGP0ACLK); while (!MAXIGP0ARREADY);
      {MAXIGP0ARVALID, MAXIGP0ARID, MAXIGP0ARADDR, MAXIGP0ARLEN, MAXIGP0ARSIZE, MAXIGP0ARBURST} <= {1'b0, 52'bx};
      for (read_beat = 0; read_beat <= length; read_beat = read_beat + 1) begin
        pause;
        MAXIGP0RREADY <= 1;
        do @(posedge MAXIGP0ACLK); while (!MAXIGP0RVALID);
        MAXIGP0RREADY <= 0;
        $display("R %0d %0d %0d %0d", MAXIGP0RID, MAXIGP0RRESP, MAXIGP0RDATA, MAXIGP0RLAST);
      end
    end
  endtask
endmodule
