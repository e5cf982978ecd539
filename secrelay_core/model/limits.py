"""Every limit on the package's input, in one place. docs/limits.md lists them for users."""

from secrelay_core.support.ranges import Range

RELAYS = Range(1, 32)
CHANNELS = Range(1, 4096)
CODEWORD_LENGTH = Range(1, 10**9)
SEED = Range(0, 2**53 - 1)  # the largest whole number that survives JSON in a browser
COORDINATE = Range(-1e6, 1e6)
DISTANCE = Range(0.0, 1e6)
LAYOUT_DISTANCE = Range(0.0, 1e4)
OUTAGE = Range(1e-30, 1.0)
ERROR_RATE = Range(1e-30, 0.5)  # above one half the penalty turns into a reward
EQUIVOCATION = Range(0.001, 1.0)
POWER = Range(0.0, 1e12)
SNR_DB = Range(-200.0, 200.0)
PATH_LOSS = Range(0.0, 10.0)
GAIN = Range(0.0, 1e40)
TITLE_LENGTH = 200
LEAKAGE = Range(1e-30, 0.5)
ANTENNAS = Range(1, 64)
ADVANTAGE_DB = Range(-100.0, 100.0)
K_FACTOR = Range(0.0, 1000.0)
DELAY_SPREAD_NS = Range(0.0, 1e6)
CARRIER_GHZ = Range(0.001, 1000.0)
CHANNEL_KHZ = Range(0.001, 1e7)
POWER_DBM = Range(-120.0, 120.0)
NOISE_FIGURE_DB = Range(0.0, 100.0)
NOISE_DBM = Range(-200.0, 100.0)
LABEL_LENGTH = 64

# Sites, Eve's areas and jammers.
WALL_SEGMENTS = 2000
WALL_CROSSINGS = 50_000
THICKNESS = Range(0.0001, 5.0)
WALL_LOSS_DB = Range(0.0, 300.0)
AREAS = 32
AREA_CORNERS = Range(3, 200)
JAMMERS = 8
PLAN_PIXELS = 36_000_000
PLAN_BYTES = 24 * 2**20  # of the picture's data URL

TIME_LIMIT = Range(0.001, 86400.0)

# Sizes for each method, as relays × channels.
NESTED_LINKS = 2048
OPTIMAL_LINKS = 8192

# Studies.
DRAWS = Range(1, 1_000_000)
SWEEP_POINTS = 10_000  # combinations of the varied fields' values
PER_DRAW_ROWS = 5_000_000

# The planner.
TARGET_MBPS = Range(1e-6, 1e6)
SHARE = Range(0.5, 0.999)
PLANNED_RELAYS = Range(1, 8)

# Sending with a real code.
LEAK = Range(1e-6, 1.0)  # each hop's allowance, as a share of the message
BOOST_DB = Range(-200.0, 200.0)
MESSAGE_BYTES = 2**20
SENT_CODEWORD_LENGTH = 65_536
BLOCK_BITS = 2**24  # coded bits in one codeword on every hop
SENT_BITS = 2**28  # coded bits in a whole transmission

# Files and requests.
FILE_BYTES = 32 * 2**20
FILE_PARTS = 1000  # members of an archive, or variables of a MATLAB file
NESTING = 16  # levels of brackets in JSON

# A recorded Gale–Shapley run.
TRACE_LINKS = 4096  # relays × channels
TRACE_STEPS = 50_000
