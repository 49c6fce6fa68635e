"""Exit statuses."""

DONE = 0
VIOLATIONS = 1
BAD_INPUT = 2
INTERRUPTED = 130
CLOSED_PIPE = 141  # as if ended by SIGPIPE
