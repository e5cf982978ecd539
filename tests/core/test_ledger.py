import pytest

from secrelay_core.ledger import Ledger, OutOfTime


def test_work_cut_into_the_shortest_slices_computes_each_number_once():
    computed = []

    def square(number):
        computed.append(number)
        return number**2

    def work(ledger):
        return sum(ledger.value(square, number) for number in range(4))

    carry = []
    for _ in range(3):
        ledger = Ledger(carry, seconds=-1)
        with pytest.raises(OutOfTime):
            work(ledger)
        carry = ledger.values
    assert work(Ledger(carry, seconds=-1)) == 14
    assert computed == [0, 1, 2, 3]
