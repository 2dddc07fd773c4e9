"""From files to a Dataset."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from vine.data.dataset import Dataset, Kind


def read_table(files: str | Path | Sequence[str | Path]) -> Dataset:
    """Read comma-separated files with a header, and join them on their dates."""
    paths = [Path(files)] if isinstance(files, str | Path) else list(map(Path, files))
    frames = [pd.read_csv(path, float_precision="round_trip") for path in paths]
    frames = [
        frame.set_index(pd.DatetimeIndex(frame.pop("Date"), name="date"))
        if "Date" in frame
        else frame
        for frame in frames
    ]
    frame = pd.concat(frames, axis=1, sort=True).astype(float)
    low, high = frame.min().min(), frame.max().max()
    kind: Kind = "returns" if low < 0 else "uniforms" if high <= 1 else "prices"
    return Dataset(paths[0].stem, frame, kind)
