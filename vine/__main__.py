"""`python -m vine` is the `vinelab` command."""

from vine.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
