// The real stream core takes an arbitrary graph after a reset, and its answer must follow from the
// definition: an edge is in the forest unless lighter edges already join its ends.
module proof (input clk);
  `include "constants.svh"
  localparam VERTEX_BITS = $clog2(VERTICES);

  (* anyconst *) reg [EDGES*VERTEX_BITS-1:0] us, vs;
  (* anyconst *) reg [EDGES*WEIGHT_BITS-1:0] weights;
  (* anyconst *) reg [$clog2(EDGES)-1:0] last_edge;
  `define U(e) us[(e)*VERTEX_BITS+:VERTEX_BITS]
  `define V(e) vs[(e)*VERTEX_BITS+:VERTEX_BITS]
  `define WEIGHT(e) weights[(e)*WEIGHT_BITS+:WEIGHT_BITS]

  // The vertices that a set of edges joins to `start`.
  function [VERTICES-1:0] reach(input [VERTEX_BITS-1:0] start, input [EDGES-1:0] usable);
    reach = 1 << start;
    for (int hop = 1; hop < VERTICES; hop++)
      for (int e = 0; e < EDGES; e++)
        if (usable[e] && (reach[`U(e)] || reach[`V(e)])) reach = reach | 1 << `U(e) | 1 << `V(e);
  endfunction

  reg [EDGES-1:0] present, lighter, forest;
  reg [VERTICES-1:0] joined;
  reg [VERTEX_BITS-1:0] highest;
  always @* begin
    highest = 0;
    for (int e = 0; e < EDGES; e++) present[e] = e <= last_edge;
    for (int e = 0; e < EDGES; e++) begin
      for (int f = 0; f < EDGES; f++)
        lighter[f] = present[f] && (f < e ? `WEIGHT(f) <= `WEIGHT(e) : `WEIGHT(f) < `WEIGHT(e));
      joined = reach(`U(e), lighter);
      forest[e] = present[e] && !joined[`V(e)];
      if (present[e] && `U(e) > highest) highest = `U(e);
      if (present[e] && `V(e) > highest) highest = `V(e);
      assume (`U(e) < VERTICES && `V(e) < VERTICES && last_edge < EDGES);
    end
  end

  reg [7:0] cycle = 0, sent = 0, received = 0;
  reg [EDGES-1:0] held = 0;
  wire in_ready, out_valid, out_last;
  wire in_valid = cycle > 0 && sent <= last_edge;
  wire [IN_BITS-1:0] in_data = `U(sent) << IN_U | `V(sent) << IN_V | `WEIGHT(sent) << IN_WEIGHT;
  wire [OUT_BITS-1:0] out_data;
  wire [1:0] out_user;
  meshforest_core core (
      .aclk(clk), .aresetn(cycle > 0),
      .s_axis_tdata(in_data), .s_axis_tlast(sent == last_edge),
      .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
      .m_axis_tdata(out_data), .m_axis_tlast(out_last), .m_axis_tuser(out_user),
      .m_axis_tvalid(out_valid), .m_axis_tready(1'b1));

  wire [7:0] vertex = out_data[OUT_VERTEX+:8], label = out_data[OUT_LABEL+:8];
  wire [7:0] position = out_data[OUT_POSITION+:8], weight = out_data[OUT_WEIGHT+:8];
  wire [VERTICES-1:0] component = reach(vertex, present);

  always @(posedge clk) begin
    cycle <= cycle + 1;
    if (in_valid && in_ready) sent <= sent + 1;
    if (out_valid) begin
      received <= received + 1;
      assert (!out_user && vertex == highest - received && out_last == (vertex == 0));
      assert (1 << label == (component & -component));
      if (out_data[OUT_IN_FOREST]) begin
        assert (position < EDGES && !held[position] && weight == `WEIGHT(position));
        held[position] <= 1;
      end
    end
    if (cycle == END) begin
      assert (received == highest + 1 && held == forest);
      cover (&present && !forest[0] && forest[EDGES-1] && `WEIGHT(0) == `WEIGHT(1) && `U(0) != `V(0));
    end
  end
endmodule
