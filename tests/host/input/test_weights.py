import random
from decimal import Decimal
from fractions import Fraction

import pytest

from meshforest.host.errors import InputError
from meshforest.host.input.weights import keys, parse_weight, text, total

POOLS = [
    ["0", "1", "65535"],
    ["-1", "0", "1", "-32768", "32767"],
    ["0.1", "0.10", "0.25", "-0.0", "3", "1e-3"],
    [str(2**63 - 1), str(2**63 - 2), str(-(2**63)), str(2**64 - 1), "0.5"],
    ["5e-324", "-5e-324", "0", "1.7976931348623157e308", "1.7976931348623155e308", "-1e308", "1"],
]


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize("pool", POOLS)
def test_keys_keep_order_and_ties_exactly(pool, descending):
    rng = random.Random(0)
    for _ in range(30):
        texts = rng.choices(pool, k=4)
        codes, bits = keys([parse_weight(each) for each in texts], descending)
        exact = [Fraction(each) * (-1 if descending else 1) for each in texts]
        assert all(0 <= code < 2**bits for code in codes)
        assert [[a < b for b in codes] for a in codes] == [[a < b for b in exact] for a in exact]


@pytest.mark.parametrize(("pool", "bits"), list(zip(POOLS, [16, 16, 9, 69, 67], strict=True)))
def test_keys_are_no_wider_than_the_weights_need(pool, bits):
    assert keys([parse_weight(each) for each in pool])[1] == bits


def test_the_total_is_exact():
    assert text(total([Decimal("0.1")] * 3 + [10**40])) == f"{10**40}.3"
    assert text(total([Decimal("0.5"), Decimal("99.5")])) == "100"
    assert text(total([])) == "0"


@pytest.mark.parametrize("bad", ["nan", "inf", "-Infinity", "1_000", "0x10", "1e999", "²", ""])
def test_what_is_not_a_finite_number_is_refused(bad):
    with pytest.raises(InputError):
        parse_weight(bad)
