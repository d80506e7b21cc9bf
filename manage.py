#!/usr/bin/env python
"""The same as the `provenance-curator` command."""

from provenance_app.cli import main

if __name__ == "__main__":
    main()
