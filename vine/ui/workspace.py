"""What the server holds for each visitor: a study with its history, jobs and computed values."""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable, Hashable
from typing import Any, Literal, NamedTuple

from vine.study.study import Study
from vine.ui.job import Job

UNDO_STEPS = 50
REMEMBERED_VALUES = 64
MAX_VISITORS = 200
KEPT_SECONDS = 12 * 3600


class Notice(NamedTuple):
    """A sentence that waits for the next page to be drawn."""

    kind: Literal["error", "warning", "success"]
    text: str


class Step(NamedTuple):
    """A study to go back or forward to, and the name of the change in between."""

    study: Study
    label: str


class Workspace:
    """One visitor's work. Pages and jobs reach it from several threads."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.past: deque[Step] = deque(maxlen=UNDO_STEPS)
        self.future: deque[Step] = deque()
        self.jobs: dict[str, Job[Any]] = {}
        self.notices: deque[Notice] = deque(maxlen=8)
        self.scratch: dict[str, Any] = {}
        self.last_seen = time.monotonic()
        self._remembered: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.RLock()

    def update(self, change: Callable[[Study], Study], label: str | None) -> None:
        """Apply a change to the present study. Only a change with a label is a step of undo."""
        with self._lock:
            changed = change(self.study)
            if changed is not self.study and label is not None:
                self.past.append(Step(self.study, label))
                self.future.clear()
            self.study = changed

    def undo(self) -> None:
        """Go back one change, if there is one."""
        self._move(self.past, self.future)

    def redo(self) -> None:
        """Make the last undone change again, if there is one."""
        self._move(self.future, self.past)

    def remembered(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """Give the value kept under a key, or compute it. The least recently used ones go."""
        with self._lock:
            if key in self._remembered:
                self._remembered.move_to_end(key)
                return self._remembered[key]
        value = compute()
        with self._lock:
            self._remembered[key] = value
            if len(self._remembered) > REMEMBERED_VALUES:
                self._remembered.popitem(last=False)
        return value

    def drop_jobs(self) -> None:
        """Cancel all jobs, and discard whatever they would still hand in."""
        dropped, self.jobs = self.jobs, {}
        for job in dropped.values():
            job.cancel()

    def _move(self, origin: deque[Step], destination: deque[Step]) -> None:
        with self._lock:
            if origin:
                step = origin.pop()
                destination.append(Step(self.study, step.label))
                self.study = step.study


class Workspaces:
    """The workspaces of all visitors, each under a secret that only its browser knows."""

    def __init__(self, first_study: Callable[[], Study]) -> None:
        self._first_study = first_study
        self._by_secret: OrderedDict[str, Workspace] = OrderedDict()
        self._lock = threading.Lock()

    def of(self, secret: str) -> Workspace:
        """Give a visitor's workspace, and free those of visitors who left long ago."""
        with self._lock:
            workspace = self._by_secret.pop(secret, None) or Workspace(self._first_study())
            workspace.last_seen = time.monotonic()
            self._by_secret[secret] = workspace
            self._free(workspace.last_seen - KEPT_SECONDS)
            return workspace

    def _free(self, seen_before: float) -> None:
        others = list(self._by_secret.items())[:-1]
        surplus = len(self._by_secret) - MAX_VISITORS
        # A crowd of visitors who only look must not push out somebody's work.
        others.sort(key=lambda item: bool(item[1].past or item[1].future or item[1].jobs))
        for position, (secret, workspace) in enumerate(others):
            if position < surplus or workspace.last_seen < seen_before:
                del self._by_secret[secret]
                workspace.drop_jobs()
