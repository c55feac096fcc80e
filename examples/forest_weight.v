// The core inside a Verilog design, which adds up the forest's weight for a graph in a ROM.
//
//   meshforest generate --side 2 -o core
//   iverilog -g2005 -o forest_weight examples/forest_weight.v core/meshforest.v && vvp forest_weight

module forest_weight (
    input clk,
    input resetn,
    output reg [31:0] total,
    output reg done
);
  localparam EDGES = 4;
  reg [47:0] edges[0:EDGES-1];  // weight, v, u
  initial begin
    edges[0] = {16'd4, 16'd1, 16'd0};
    edges[1] = {16'd2, 16'd2, 16'd1};
    edges[2] = {16'd3, 16'd2, 16'd0};
    edges[3] = {16'd7, 16'd3, 16'd2};
  end

  reg [2:0] sent, answered;
  wire sending = resetn && sent < EDGES;
  wire ready, valid, last;
  wire [23:0] result;

  meshforest_core core (
      .aclk(clk),
      .aresetn(resetn),
      .s_axis_tdata(edges[sent[1:0]]),
      .s_axis_tlast(sent == EDGES - 1),
      .s_axis_tvalid(sending),
      .s_axis_tready(ready),
      .m_axis_tdata(result),
      .m_axis_tlast(last),
      .m_axis_tuser(),
      .m_axis_tvalid(valid),
      .m_axis_tready(1'b1),
      .error(),
      .phase()
  );

  always @(posedge clk)
    if (!resetn) {sent, answered, total, done} <= 0;
    else begin
      if (sending && ready) sent <= sent + 1;
      if (valid) begin  // beat i of the answer speaks of edge i
        answered <= answered + 1;
        done <= last;
        if (result[16]) total <= total + edges[answered[1:0]][47:32];
      end
    end
endmodule

module bench;
  reg clk = 0, resetn = 0;
  wire [31:0] total;
  wire done;
  forest_weight top (clk, resetn, total, done);

  always #5 clk = !clk;
  initial #12 resetn = 1;
  initial #100000 $finish;
  always @(posedge clk)
    if (done) begin
      $display("forest weight %0d", total);
      $finish;
    end
endmodule
