// The real core around a mesh that may do anything, under any stimulus and resets at any time.
// formal.py defines the widths.
module meshforest_mesh (
    input clk, restart, resume, input [`FACE_BITS-1:0] face_in,
    output [`FACE_BITS-1:0] face_out, output [2:0] notice, output [2:0] phase);
  (* anyseq *) reg [`FACE_BITS+5:0] anything;
  assign {face_out, notice, phase} = anything;
endmodule

module proof (input clk, resetn, in_valid, in_last, out_ready, input [`IN_BITS-1:0] in_data);
  wire in_ready, out_valid, out_last;
  wire [`OUT_BITS-1:0] out_data;
  wire [1:0] out_user;
  meshforest_core core (
      .aclk(clk), .aresetn(resetn),
      .s_axis_tdata(in_data), .s_axis_tlast(in_last), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
      .m_axis_tdata(out_data), .m_axis_tlast(out_last), .m_axis_tuser(out_user),
      .m_axis_tvalid(out_valid), .m_axis_tready(out_ready));

  reg started = 0, owed = 0, answered = 0;
  wire answer_ends = out_valid && out_ready && out_last;
  always @(posedge clk) begin
    started <= 1;
    if (in_valid && in_ready && in_last) owed <= 1;
    if (!resetn || answer_ends) owed <= 0;
    if (answer_ends && !out_user) answered <= 1;

    if (started && !$past(resetn)) assert (!out_valid && !in_ready);
    if (started && $past(resetn && out_valid && !out_ready))
      assert (out_valid && $stable({out_data, out_last, out_user}));
`ifdef TURNS
    assert (owed ? !in_ready : !out_valid);
`endif
    cover (answered && answer_ends && out_user && $past(out_valid));
  end
endmodule
