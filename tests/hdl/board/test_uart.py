import pytest
from amaranth.sim import Simulator

from meshforest.hdl.board.uart import Receiver


@pytest.mark.parametrize("cycles_a_bit", [48.5, 50, 51.5])
def test_the_receiver_bears_a_sender_that_is_3_percent_off(cycles_a_bit):
    receiver, sent, heard = Receiver(50), [0x00, 0xFF, 0x55, 0x80, 0x01], []
    bits = [(1 << 9 | byte << 1) >> place & 1 for byte in sent for place in range(10)] + [1]

    async def bench(context):
        for cycle in range(int(len(bits) * cycles_a_bit)):
            context.set(receiver.line, bits[int(cycle / cycles_a_bit)])
            *_, valid, byte = await context.tick().sample(receiver.valid, receiver.byte)
            heard.extend([byte] * valid)

    simulator = Simulator(receiver)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
    assert heard == sent
