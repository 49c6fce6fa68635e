"""`python -m qyy` is the `qyy` command."""

import sys

from qyy._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
