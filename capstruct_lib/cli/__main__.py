"""`python -m capstruct_lib.cli`."""

from . import main

if __name__ == "__main__":
    raise SystemExit(main())
