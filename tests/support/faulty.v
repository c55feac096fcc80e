// A 2x2 core under other names, whose output breaks one rule for each value of `fault`.
module faulty (
    input Clk, Rst, input [3:0] fault,
    input [47:0] IN_TDATA, input IN_TLAST, IN_TVALID, output IN_TREADY,
    output [23:0] word, output ends, has, output [1:0] code, input takes
);
  wire [23:0] data;
  wire [1:0] user;
  wire last, valid;
  reg toggle = 0;
  always @(posedge Clk) toggle <= !toggle;
  meshforest_core core (
      .aclk(Clk), .aresetn(!Rst), .s_axis_tdata(IN_TDATA), .s_axis_tlast(IN_TLAST),
      .s_axis_tvalid(IN_TVALID), .s_axis_tready(IN_TREADY), .m_axis_tdata(data),
      .m_axis_tlast(last), .m_axis_tuser(user), .m_axis_tvalid(valid), .m_axis_tready(takes)
  );
  assign has = fault == 1 ? valid && toggle : fault == 2 ? 0 : fault == 3 ? 1 : valid;
  assign word = fault == 4 ? data ^ toggle : fault == 5 ? 24'bx : fault == 6 ? data | 1 << 23 : data;
  assign ends = fault == 7 ? 0 : fault == 8 ? 1 : last;
  assign code = fault == 9 ? 1 : fault == 10 ? 3 : user;
endmodule
