"""Changes to the exported Verilog that Amaranth has no words for."""

import re

_CUT_MODULE = """\
// Yosys's default LUT mapping makes a PE 40% larger than it need be, and slower. A cut is a plain
// wire that the mapping cannot see through, which steers it. Other tools never meet it.
`ifdef YOSYS
`ifndef MESHFOREST_NO_CUTS
`define MESHFOREST_CUTS
(* keep_hierarchy = "yes" *)
module {name}_cut #(parameter MSB = 0) (input [MSB:0] a, output [MSB:0] y);
  assign y = a;
endmodule
`endif
`endif
"""


def keep_hierarchy(text: str, module: str) -> str:
    return text.replace(f"module {module}(", f'(* keep_hierarchy = "yes" *)\nmodule {module}(')


def add_cuts(text: str, name: str) -> str:
    """Pass each signal that is marked `CUT` through a module of its own, for Yosys alone."""
    mark = r"^  \(\* lut_cut = .* \*\)\n"
    marked = re.findall(mark + r"  wire (?:\[(\d+):0\] )?(\w+);", text, flags=re.MULTILINE)
    for top_bit, wire in marked:
        cut = rf"  {name}_cut #({top_bit or 0}) {wire}_cut (.a(\1), .y({wire}));"
        either = rf"`ifdef MESHFOREST_CUTS\n{cut}\n`else\n\g<0>\n`endif"
        text = re.sub(rf"^  assign {wire} = (.*);$", either, text, flags=re.MULTILINE)
    text = re.sub(mark, "", text, flags=re.MULTILINE)
    return _CUT_MODULE.format(name=name) + text if marked else text


def roms_as_logic(text: str) -> str:
    """Turn each ROM, which is a memory with initial values, into a function with a `case`."""

    def function(rom: re.Match[str]) -> str:
        top_bit, name, last, contents = rom.groups()
        bits = int(last).bit_length()
        words = re.findall(r"\[(\d+)\] = (.*);", contents)
        cases = "".join(f"      {bits}'d{address}: {name} = {word};\n" for address, word in words)
        return (
            f"  function [{top_bit}:0] {name}(input [{bits - 1}:0] rom_address);\n"
            f"    case (rom_address)\n{cases}      default: {name} = 0;\n    endcase\n"
            "  endfunction\n"
        )

    attributes = r"(?:  \(\* .* \*\)\n)*"
    memory = r"  reg \[(\d+):0\] (\w+_rom) \[(\d+):0\];\n  initial begin\n((?:    .*\n)*)  end\n"
    text = re.sub(attributes + memory, function, text)
    return re.sub(r"(?<=<= )(\w+_rom)\[(.*)\];", r"\1(\2);", text)
