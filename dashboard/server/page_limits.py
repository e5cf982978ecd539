"""Every limit on what the pages take. docs/limits.md lists them for users."""

from secrelay_core.support.ranges import Range

# Studies.
PAGE_DRAWS = Range(2, 10_000)
PAGE_SWEEP_POINTS = 400
PAGE_STUDY_FIELDS = 6
PAGE_STUDY_CURVES = 48
PAGE_SHELF_BYTES = 2**20  # of the finished draws that a tab keeps for studies that are not on view
PAGE_STUDY_TEXT = 10_000  # characters in one box
PAGE_STUDY_PROOF_SECONDS = 2.0  # for each solve of 'optimal'

# Lessons.
LESSONS = 100  # in one folder
LESSON_BYTES = 2**18
LESSON_STEPS = Range(1, 20)
LESSON_TEXT = 1000  # characters in one field

# The dashboard draws every channel and answers while people wait, so it takes less than the core.
PAGE_RELAYS = 16
PAGE_CHANNELS = 256
PAGE_IMPORTED_CHANNELS = 1024
PAGE_PROOF_SECONDS = 10.0
CROWDED_PROOF_SECONDS = 1.0
BANDWIDTH_MHZ = Range(1e-6, 1e6)
ADDRESS_LENGTH = 3800  # common servers and proxies refuse request lines past 4 KB
PAGE_FILE_BYTES = 4 * 2**20
PAGE_FILES = 4  # at once: one for each link
PAGE_UNPACKED_BYTES = 12 * 2**20
REQUEST_BYTES = 8 * 2**20
EDITS_AT_ONCE = 100  # in one request; the browser sends the rest with the next
UNDO_STEPS = 100
UNDO_BYTES = 2**21  # of the steps in each direction

# Searches for places. Their seconds are the server's own work, however long the wait is.
PLACING_SECONDS, PLANNING_SECONDS = 20.0, 60.0
JOURNAL_STEPS = 20_000

# The real code. Its time and memory grow in step with the coded bits.
SECRET_CHARACTERS = 60
ANTENNA_BOOST_DB = Range(-30.0, 60.0)
PAGE_BLOCK_BITS = 2**21  # one codeword on every hop
PAGE_SENT_BITS = 2**22  # a whole picture
HELD_SENT_BITS = 3 * 2**19  # with more, Eve's picture waits until she is released
CACHED_CODED_BITS = 2**22  # in each of the server's caches of codes and transmissions
PREVIEW_LINKS = 512  # relays × channels; past this a graph has no preview
BAND_LINKS = 512  # relays × channels; past this the rate curve has no band
CACHED_BANDS = 32
BAND_SECONDS = 3.0  # of processor time, for the fading draws after one change

# Reports.
REPORT_STEPS = 500  # that a browser may hand back
CACHED_REPORT_STEPS = 1024  # each of about 2 KB

# The user's own methods.
OWN_METHODS = 8
OWN_METHOD_SECONDS = 10.0  # for one solve, after which its process is ended
OWN_METHOD_WAIT_SECONDS = 0.1  # after which a page shows a built-in method until the answer comes
CACHED_OWN_ANSWERS = 256  # for each method
