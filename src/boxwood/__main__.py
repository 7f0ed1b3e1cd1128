"""`python -m boxwood`."""

import sys

from boxwood.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
