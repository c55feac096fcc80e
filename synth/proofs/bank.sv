// These lines go inside a bank's own module. Whatever edges come, and whenever its neighbour is
// crowded, no edge acts on a word that was torn, and no write is based on a word that is stale.
  `include "constants.svh"
  `define KEY(word) word[0+:KEY_BITS]
  `define ADDRESS(record) record[HIGH+:ADDRESS_BITS]

  // The record in the stage WRITE: its cell as it is now, and whether it read during a write.
  wire [CELL_BITS-1:0] present = cells0[`ADDRESS(record5)];
  wire is_occupied = present[EPOCH+:EPOCH_BITS] == epoch;
  reg [4:0] torn = 0;
  reg was_deciding = 0;
  wire has_ended = was_deciding && !valid[5];
  wire goes_on = high_is_parent || turns_over;

  always @(posedge clk) begin
    torn <= {torn, writes && `ADDRESS(record5) == `ADDRESS(record0)};
    was_deciding <= valid[4];
    assume (!restart && (!valid[0] || record0[OP+:3] <= EDGE));

    if (writes || has_ended || goes_on) assert (!torn[4]);
    if (writes) begin
      assert (old == present && `KEY(written) == `KEY(record5));
      assert (is_occupied ? `KEY(record5) < `KEY(present) : has_ended);
      assert (takes_key == is_occupied);
    end else if (has_ended || goes_on) begin
      assert (is_occupied && `KEY(present) <= `KEY(old) && `KEY(old) <= `KEY(record5));
    end
    cover (goes_on && !writes && old != present);
    cover (valid[5] && torn[4]);
  end
