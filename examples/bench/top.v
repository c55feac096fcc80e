// A design of your own around the core: other port names, a reset that is active high, and a
// register on the way out.
`timescale 1ns / 1ps

module top (
    input clk,
    input rst,

    input  [47:0] edge_data,
    input         edge_last,
    input         edge_valid,
    output        edge_ready,

    output reg [23:0] result_data,
    output reg        result_last,
    output reg [ 1:0] result_user,
    output reg        result_valid,
    input             result_ready
);
  wire [23:0] data;
  wire [ 1:0] user;
  wire last, valid;
  wire has_room = !result_valid || result_ready;

  meshforest_core core (
      .aclk(clk),
      .aresetn(!rst),
      .s_axis_tdata(edge_data),
      .s_axis_tlast(edge_last),
      .s_axis_tvalid(edge_valid),
      .s_axis_tready(edge_ready),
      .m_axis_tdata(data),
      .m_axis_tlast(last),
      .m_axis_tuser(user),
      .m_axis_tvalid(valid),
      .m_axis_tready(has_room),
      .error(),
      .phase()
  );

  always @(posedge clk)
    if (rst) result_valid <= 0;
    else if (has_room) {result_valid, result_last, result_user, result_data} <= {valid, last, user, data};
endmodule
