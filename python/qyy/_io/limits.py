"""How large a file may be. docs/formats.md lists these for users."""

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 512 * 2**20
MAX_SHEETS = 10_000  # a plan may have a sheet for each machine
MAX_ROWS = 1_000_000  # in a file, not counting empty ones
MAX_COLUMNS = 4_096
MAX_CELLS = 30_000_000
MAX_JSON_DEPTH = 32
