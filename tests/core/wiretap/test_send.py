"""The public function and the command."""

import dataclasses
import json

import numpy as np
import pytest

from dashboard.cli import main
from secrelay_core import InputError, Notice, Scenario, send, upper_bound
from secrelay_core.allocation.methods import METHODS
from secrelay_core.wiretap import statements
from tests.core.wiretap.cases import one_relay, random_bytes

SMALL = Scenario.from_dict({"channels": 4, "codeword_length": 256, "line": {"relays": 2}})
SETTINGS = ["--set", "channels=4", "--set", "codeword_length=256"]


def test_the_seed_alone_decides_the_noise():
    message = random_bytes(200)
    first, again, other = (send(SMALL, bytearray(message), seed=seed) for seed in (1, 1, 2))
    assert first == again and first.overheard != other.overheard
    assert (first.received, first.rate) == (other.received, other.rate) and first.received == message


def test_with_full_csi_a_listener_in_eves_place_is_the_planned_eve():
    scenario = SMALL.with_changes({"eve": {"csi": "full", "position": [0.8, 2]}})
    assert send(scenario, b"secret", listener=np.array([0.8, 2])) == send(scenario, b"secret")
    assert send(scenario, b"secret", listener=(0, 0)).overheard == b"secret"


def test_what_cannot_be_built_gives_a_notice():
    with pytest.warns(Notice, match="power of two") as caught:
        sent = send(SMALL.with_changes({"codeword_length": 300}), b"a")
    assert sent.notes == (str(caught[0].message),)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"scenario": {}}, "scenario: must be a Scenario"),
        ({"message": "text"}, r"message: must be bytes.*text\.encode"),
        ({"message": 5}, "message: must be bytes"),
        ({"message": bytes(2**20 + 1)}, "message: .* limit is 1,048,576"),
        ({"scenario": one_relay(-7, -18), "message": bytes(2**20)}, "message: .* simulation takes up to"),
        ({"method": "best"}, "method: 'best' is not known"),
        ({"leak": 0}, "leak: must be a number"),
        ({"leak": float("nan")}, "leak: must be a number"),
        ({"listener": (1, 2, 3)}, "listener: must be a position"),
        ({"listener": (1, float("inf"))}, "listener: must be a number"),
        ({"scenario": one_relay(10, 0), "listener": (1, 1)}, "listener: .*gains"),
        ({"eve_boost_db": 1e4}, "eve_boost_db: must be a number"),
        ({"seed": -1}, "seed: must be a whole number"),
        ({"scenario": one_relay(0, 3)}, "secrecy rate is zero"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, said):
    with pytest.raises(InputError, match=said):
        send(**{"scenario": SMALL, "message": b"a", **arguments})


def test_the_command_shows_three_copies_and_no_control_character(capsys):
    text = "Rendez-vous à midi. " * 10
    assert main(["send", "--text", text, *SETTINGS]) == 0
    alice, bob, eve, *figures = capsys.readouterr().out.removesuffix("\n").split("\n")
    assert alice.endswith(text) and bob.endswith(text) and "midi" not in eve
    assert eve.isprintable() and len(figures) == 7


def test_the_command_prints_what_the_function_returns(capsys):
    options = ["--method", "uniform", "--leak", "0.05", "--listener", "-1", "2", "--eve-boost-db", "-3"]
    assert main(["send", "--text", "héllo", "--json", "--seed", "4", *options, *SETTINGS]) == 0
    printed = json.loads(capsys.readouterr().out)
    sent = send(SMALL.with_changes({"line.relays": 4}), "héllo".encode(), "uniform", 0.05, (-1, 2), -3, 4)
    assert (printed["received"], printed["rate"], printed["leak"]) == ("héllo", sent.rate, sent.leak)
    assert bytes.fromhex(printed["overheard_hex"]) == sent.overheard


def test_the_leak_is_given_in_bits_with_the_chances_of_an_outage_and_of_arrival():
    one_channel = Scenario(gains={"alice_relay": [[30]], "relay_bob": [[20]]}, codeword_length=256)
    sent = send(one_channel, random_bytes(200))
    assert sent.to_dict()["leak_bits"] == sent.leak_bits == pytest.approx(1600 * sent.leak) != 0
    assert sent.outage_chance == pytest.approx(1 - (1 - SMALL.eve.outage) ** 2)
    assert sent.arrival_chance == pytest.approx(0.999**sent.codewords) != 1
    assert send(SMALL, b"a", listener=(0, 9)).outage_chance == 0


def test_a_certain_outage_is_stated_before_the_bound(capsys):
    assert main(["send", "--text", "a", "--set", "eve.distance=0.3", "--set", "eve.outage=1", *SETTINGS]) == 0
    assert "with a chance of up to 100%. Only otherwise does she learn" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("sentence", "said"),
    [
        (statements.leak_sentence(0.00901, 93.4, 0), "at most 0.91 % of the message (94 bits)."),
        (statements.leak_sentence(1e-12, 1e-8, 0.271), "0.0001 % of the message (0.0001 bits), unless"),
        (statements.leak_sentence(0.02, 1, 0.271), "(1 bit), unless fading favours her"),
        (statements.leak_sentence(0.02, 1, 0.271), "(chance: 28 %)"),
        (statements.arrival_sentence(0.99209), "at least 99.20 %"),
        (statements.arrival_sentence(0.829), "at least 82 %"),
        (statements.arrival_sentence(1.0), "at least 99.9999 %"),
        (statements.guessing_sentence(0.5, 0), "safe only if"),
        (statements.guessing_sentence(0.05, 0.1), "Unless fading favours her"),
        # A bit that is heard wrongly 32.5 % of the time leaks 0.09 bits, and is guessed 17.5 points better.
        (statements.guessing_sentence(0.0903, 0), "at most 18 percentage points"),
    ],
)
def test_bounds_are_rounded_so_that_they_stay_true(sentence, said):
    assert said in " ".join(sentence.split())


def test_the_command_explains_a_code_that_carries_nothing(capsys):
    assert main(["send", "--text", "a", "--set", "eve.distance=0.1"]) == 2
    assert "Eve hears at least as well" in capsys.readouterr().err


def test_a_scenarios_notices_are_issued():
    scenario = Scenario(gains={"alice_relay": [[30]], "relay_bob": [[10]]}, snr_db=3, codeword_length=256)
    for use in (lambda: send(scenario, b"a"), lambda: upper_bound(scenario)):
        with pytest.warns(Notice, match="acts on Eve alone"):
            use()


def test_the_command_picks_a_method_that_takes_the_size(capsys, monkeypatch):
    monkeypatch.setitem(METHODS, "optimal", dataclasses.replace(METHODS["optimal"], most_links=8))
    assert main(["send", "--text", "a", "--json", *SETTINGS]) == 0
    printed = capsys.readouterr()
    assert "'local-search' is used" in printed.err and json.loads(printed.out)["received"] == "a"
    assert main(["send", "--text", "a", "--method", "optimal", *SETTINGS]) == 2
