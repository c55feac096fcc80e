// The ECP5's block RAM, as far as our netlists use it: port A writes and port B reads.
// Yosys has no model of it. A word that is written while it is read comes out as noise.
module block_ram #(
    parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_A = "NOREG", REGMODE_B = "NOREG"
) (
    input CLKA, CEA, WEA, OCEA, CLKB, CEB, OCEB,
    input [13:0] ADA, ADB,
    input [17:0] DIA, DIB,
    output [17:0] DOA, DOB
);
  localparam LOW = DATA_WIDTH_A == 36 ? 5 : DATA_WIDTH_A == 18 ? 4 : DATA_WIDTH_A == 9 ? 3 : DATA_WIDTH_A / 2;
  reg [35:0] words[0:(1 << 14 - LOW) - 1];
  reg [35:0] read = 0, registered = 0;
  integer at;
  initial for (at = 0; at < 1 << 14 - LOW; at = at + 1) words[at] = {$random, $random};
  // At the wider words, the low address bits enable the bytes.
  wire writes = CEA && WEA && (LOW < 4 || ADA[0]);
  // A word of 36 bits leaves through both ports, each with its own register.
  wire [35:0] halves = LOW == 5 ? read : {read[17:0], 18'b0};
  assign DOA = REGMODE_A == "OUTREG" ? registered[17:0] : halves[17:0];
  assign DOB = REGMODE_B == "OUTREG" ? registered[35:18] : halves[35:18];

  always @(posedge CLKA) if (writes) words[ADA[13:LOW]] <= {DIB, DIA};
  always @(posedge CLKB) begin
    if (CEB) read <= writes && ADA[13:LOW] == ADB[13:LOW] ? {$random, $random} : words[ADB[13:LOW]];
    if (OCEA) registered[17:0] <= halves[17:0];
    if (OCEB) registered[35:18] <= halves[35:18];
  end
endmodule

// The same as a ROM, with the port that reads. CONTENTS has its words side by side.
module block_rom #(parameter WIDTH = 9, LOW = 3, REGMODE = "NOREG", CONTENTS = 0) (
    input CLK, CE, OCE, input [13:0] AD, output [35:0] DO
);
  reg [35:0] read = 0, registered = 0;
  assign DO = REGMODE == "OUTREG" ? registered : read;
  always @(posedge CLK) begin
    if (CE) read <= CONTENTS[AD[13:LOW] * WIDTH +: WIDTH];
    if (OCE) registered <= read;
  end
endmodule
