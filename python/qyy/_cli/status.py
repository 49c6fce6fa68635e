"""Exit statuses."""

DONE = 0
VIOLATIONS = 1
SOME_FAILED = 1  # of many runs
BAD_INPUT = 2
INTERRUPTED = 130
CLOSED_PIPE = 141  # as if ended by SIGPIPE
