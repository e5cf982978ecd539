"""``secrelay send``: some words through a real wiretap code."""

import argparse
import json
import os

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.files import load_scenario
from dashboard.cli.commands.methods import METHOD_NAMES, named_method, printing_to_stderr
from dashboard.cli.commands.settings import add_set_option
from secrelay_core import Sent, send
from secrelay_core.allocation.size import method_for_size
from secrelay_core.support.notices import notify
from secrelay_core.wiretap import statements
from secrelay_core.wiretap.code import DEFAULT_LEAK, DEFAULT_METHOD


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    summary = "send words with a real wiretap code, and show what Bob and Eve get"
    description = f"S{summary[1:]}. This is a simulation, and cannot protect real data."
    parser = subparsers.add_parser("send", help=summary, description=description)
    parser.add_argument("scenario", nargs="?", metavar="SCENARIO.json", help="default: the paper's layout")
    add_set_option(parser)
    parser.add_argument("--text", required=True, metavar="WORDS", help="the message")
    parser.add_argument(
        "--method",
        metavar="NAME",
        help=f"allocates the channels: {METHOD_NAMES} "
        f"(default: {DEFAULT_METHOD}, or a faster one if the size needs it)",
    )
    parser.add_argument(
        "--leak",
        default=DEFAULT_LEAK,
        metavar="SHARE",
        help="the share of the message that each hop may leak (default: %(default)g)",
    )
    parser.add_argument(
        "--listener", nargs=2, metavar=("X", "Y"), help="where Eve listens (default: with the planned gains)"
    )
    parser.add_argument("--eve-boost-db", default=0, metavar="DB", help="multiplies the listener's gains")
    parser.add_argument("--seed", default=0, metavar="N", help="picks the noise and the random bits")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Send and print."""
    scenario, method = load_scenario(arguments.scenario, arguments.set), arguments.method
    if method is None:
        method, remark = method_for_size(scenario, DEFAULT_METHOD)
        if remark:
            notify(remark)
    with printing_to_stderr([method]):
        sent = send(
            scenario,
            _as_bytes(arguments.text),
            named_method(method),
            arguments.leak,
            arguments.listener,
            arguments.eve_boost_db,
            arguments.seed,
        )
    print(json.dumps(_as_json(sent)) if arguments.json else "\n".join(_summary_lines(sent)))


def _as_bytes(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:  # the command line held bytes that are not text in its encoding
        return os.fsencode(text)


def _as_json(sent: Sent) -> dict[str, object]:
    """The three copies as text, and exactly in hexadecimal, beside the figures."""
    data = sent.to_dict()
    for name in ("message", "received", "overheard"):
        data[f"{name}_hex"], data[name] = data[name], getattr(sent, name).decode(errors="replace")
    return data


def _printable(data: bytes) -> str:
    """Text with a dot for each character that would disturb a terminal. Eve's guess has many."""
    text = data.decode(errors="surrogateescape")
    return "".join(character if character.isprintable() else "." for character in text)


def _summary_lines(sent: Sent) -> list[str]:
    share = sent.rate / sent.model_rate
    return [
        f"Alice sent   {_printable(sent.message)}",
        f"Bob got      {_printable(sent.received)}",
        f"Eve guessed  {_printable(sent.overheard)}",
        "",
        f"Wrong bits   Bob {sent.bob_errors:.1%}, Eve {sent.eve_errors:.1%} (guessing blindly gives 50%)",
        f"Codewords    {sent.codewords:,} sent, {sent.failed_codewords:,} decoded wrongly",
        f"Rate         {sent.rate:.4g} b/s/Hz, {share:.0%} of the model's {sent.model_rate:.4g}",
        f"Arrival      {_plain(statements.arrival_sentence(sent.arrival_chance))}",
        f"Leak         {_plain(statements.leak_sentence(sent.leak, sent.leak_bits, sent.outage_chance))}",
        f"             {statements.guessing_sentence(sent.leak_bits, sent.outage_chance)}",
    ]


def _plain(sentence: str) -> str:
    """A sentence with the terminal's spacing: "5%", and ordinary spaces."""
    return sentence.replace("\N{NO-BREAK SPACE}%", "%").replace("\N{NO-BREAK SPACE}", " ")
