"""What `vinelab app` and `vinelab report` take: one study file, or data files."""

from pathlib import Path

from vine.cli.reading import Reader
from vine.errors import InputError
from vine.study.file import SUFFIX, open_study
from vine.study.study import Study


def is_study(file: Path) -> bool:
    """Tell a study file from a data file, by its suffix."""
    return file.suffix.lower() == SUFFIX


def study_of(reader: Reader, files: list[Path]) -> Study:
    """Open a saved study, or start one of the data."""
    if not any(map(is_study, files)):
        return Study.of(reader.read(files))
    if len(files) > 1 or reader != Reader():
        raise InputError("A study has its own data, so give it without other files or options.")
    return open_study(files[0])
