import json


def test_a_pe_with_32_registers_fits_its_budget(cli):
    report = json.loads(cli("synth", "--side", 2, "--registers", 32, "--json")[1])
    assert 48 < report["pe"]["luts"] <= 260
    assert report["total"]["luts"] > 4 * report["pe"]["luts"] + report["sequencer"]["luts"]
