import pytest
from amaranth.sim import Simulator

from meshforest.hdl.board.protocol import TO_FAST, TO_SLOW
from meshforest.hdl.board.uart import Divisors, Receiver

SENT = [0x00, 0xFF, 0x55, 0x80, 0x01]


def levels(sent, cycles_a_bit):
    bits = [(1 << 9 | byte << 1) >> place & 1 for byte in sent for place in range(10)] + [1]
    return [bits[int(cycle / cycles_a_bit)] for cycle in range(int(len(bits) * cycles_a_bit))]


def heard_by(receiver, line):
    heard = []

    async def bench(context):
        for level in line:
            context.set(receiver.line, level)
            *_, valid, byte = await context.tick().sample(receiver.valid, receiver.byte)
            heard.extend([byte] * valid)

    simulator = Simulator(receiver)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
    return heard


@pytest.mark.parametrize("cycles_a_bit", [48.5, 50, 51.5])
def test_the_receiver_bears_a_sender_that_is_3_percent_off(cycles_a_bit):
    assert heard_by(Receiver(Divisors(50, 50)), levels(SENT, cycles_a_bit)) == SENT


@pytest.mark.parametrize("error", [0.98, 1, 1.02])
@pytest.mark.parametrize(("mhz", "megabaud"), [(25, 3), (100, 3), (50, 6), (75, 12), (100, 12)])
def test_it_follows_the_sender_from_one_rate_to_the_other(mhz, megabaud, error):
    slow, fast = mhz * error, mhz / megabaud * error
    line = [*levels(SENT, slow), *levels(TO_FAST, fast), *levels(SENT * 4, fast)]
    line += [*levels(TO_SLOW, slow), *levels(SENT, slow)]
    assert heard_by(Receiver(Divisors(mhz, mhz / megabaud)), line) == SENT * 6
