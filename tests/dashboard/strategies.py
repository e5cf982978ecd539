"""States that the page accepts, often at the ends of their ranges, and values that it should not."""

from hypothesis import strategies as st

from dashboard.server import page_limits
from dashboard.state.state import GRAPHS
from secrelay_core.allocation.methods import METHODS
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.model import limits
from secrelay_core.model.materials import MATERIALS
from secrelay_core.studies.curves import AXES


def within(allowed, *usual):
    anywhere = (st.integers if isinstance(allowed.low, int) else st.floats)(*allowed)
    return st.sampled_from(usual) | st.sampled_from(usual) | st.sampled_from(allowed) | anywhere


def _some(**fields):
    return st.fixed_dictionaries({}, optional=fields)


def _rows(count, length):
    return st.lists(
        st.lists(within(limits.GAIN, 0.5, 3.0), min_size=length, max_size=length),
        min_size=count,
        max_size=count,
    )


_points = st.tuples(*[within(limits.COORDINATE, 0.0, 0.8, -0.3)] * 2)
_lengths = within(limits.LAYOUT_DISTANCE, 0.1, 0.8)
_partial = _some(distance=within(limits.DISTANCE, 3.0), outage=within(limits.OUTAGE, 1e-4))
_eves = _partial | st.fixed_dictionaries({"csi": st.just("full"), "position": _points})
_own_gains = {"alice_relay": _rows(2, 3), "relay_bob": _rows(2, 3)}
_eve_gains = {"alice_eve": _rows(1, 3).map(lambda rows: rows[0]), "relay_eve": _rows(2, 3)}
_networks = st.one_of(
    _some(line=_some(relays=st.integers(1, 4), spacing=_lengths, alice_distance=_lengths), eve=_eves),
    _some(
        nodes=_some(alice=_points, bob=_points, relays=st.lists(_points, min_size=1, max_size=4)), eve=_eves
    ),
    _some(
        gains=st.fixed_dictionaries(_own_gains) | st.fixed_dictionaries(_own_gains | _eve_gains), eve=_partial
    ),
)
_settings = _some(
    title=st.text(max_size=20),
    channels=st.integers(1, 6),
    constellation=st.sampled_from(list(CONSTELLATIONS)),
    codeword_length=st.none() | within(limits.CODEWORD_LENGTH, 128),
    error_rate=within(limits.ERROR_RATE, 1e-3),
    equivocation=within(limits.EQUIVOCATION, 0.9),
    penalty=st.sampled_from(["paper", "dispersion"]),
    signalling=st.sampled_from(["complex", "real"]),
    power=st.tuples(*[within(limits.POWER, 1.0)] * 2),
    snr_db=within(limits.SNR_DB, 10.0),
    path_loss=within(limits.PATH_LOSS, 2.0),
    seed=within(limits.SEED, 1),
)
_radios = _some(
    carrier_ghz=within(limits.CARRIER_GHZ, 2.4),
    channel_khz=within(limits.CHANNEL_KHZ, 180.0),
    power_dbm=within(limits.POWER_DBM, -30.0),
    noise_dbm=within(limits.NOISE_DBM, -95.0),
)


def _in_version_2(scenario, radio, k_factor, bounds_leakage):
    kept = {name: value for name, value in scenario.items() if name not in ("power", "snr_db")}
    coding = {"penalty": "leakage", "equivocation": 1} if bounds_leakage else {}
    return {**kept, "radio": radio, "fading": {"k_factor": k_factor}, **coding}


def _in_version_3(scenario, walls, jammers, areas):
    """Add what the scenario can have of these: own gains take none, and a known Eve has no areas."""
    if "gains" in scenario:
        return scenario
    eve = scenario.get("eve", {})
    if areas and "position" not in eve:
        eve = {"outage": eve.get("outage", 0.01), "areas": areas}
    site = {"site": {"walls": walls}} if walls else {}
    return {**scenario, **site, "jammers": jammers, "eve": eve}


def _rectangle(left, width):
    return {"name": "Yard", "points": [(left, -1), (left + width, -1), (left + width, 1), (left, 1)]}


_corners = st.tuples(*[st.sampled_from([0.0, 0.8, -0.3, 5.0])] * 2)
_walls = st.fixed_dictionaries(
    {
        "points": st.lists(_corners, min_size=2, max_size=3, unique=True),
        "material": st.sampled_from(list(MATERIALS)),
    }
)
_jammers = st.fixed_dictionaries({"position": _points, "power_dbm": within(limits.POWER_DBM, -10.0)})
_areas = st.builds(_rectangle, st.sampled_from([-0.3, 3.0, 1e3]), st.sampled_from([0.01, 2.0, 1e3]))
_scenarios = st.builds(dict.__or__, _networks, _settings)
_with_radios = st.builds(_in_version_2, _scenarios, _radios, within(limits.K_FACTOR, 0.0), st.booleans())
_on_sites = st.builds(
    _in_version_3, _with_radios, *(st.lists(part, max_size=2) for part in (_walls, _jammers, _areas))
)
_case = {
    "scenario": _scenarios | _with_radios | _on_sites,
    "method": st.sampled_from(list(METHODS)),
}
_views = _some(
    axis=st.sampled_from(list(AXES)),
    channels=st.sampled_from(["power", "gains"]),
    eve_sender=st.integers(0, page_limits.PAGE_RELAYS),
    eve_angle=st.floats(-180, 180),
    heat=st.integers(0, page_limits.PAGE_RELAYS),
    bandwidth=within(page_limits.BANDWIDTH_MHZ, 20.0),
    presenter=st.booleans(),
    controls=st.booleans(),
    graphs=st.lists(st.sampled_from(GRAPHS)),
)

states = st.fixed_dictionaries({**_case, "view": _views, "pinned": st.none() | st.fixed_dictionaries(_case)})
junk = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=8), inner, max_size=2),
    max_leaves=5,
)
