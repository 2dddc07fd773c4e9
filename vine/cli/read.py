"""`vinelab read`: the table as Vinelab understands it."""

import sys

from vine.cli.output import note
from vine.cli.reading import Files, Reader, with_reader
from vine.data.reading import with_warnings


@with_reader
def read(reader: Reader, files: Files) -> None:
    """Print the table as understood, as CSV. Notes on how it was read go to standard error."""
    data = with_warnings(reader.read(files))
    for sentence in data.notes:
        note(sentence)
    data.frame.to_csv(sys.stdout, index=data.has_dates, lineterminator="\n")
