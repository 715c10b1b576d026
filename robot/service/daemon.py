"""Runs rounds until it is told to stop: at each tick, and whenever the mailbox has news."""

import logging
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC
from pathlib import Path
from threading import Event, Thread

from apscheduler.schedulers.background import BackgroundScheduler
from filelock import FileLock, Timeout

from robot.errors import UserError
from robot.mail.watch import watch
from robot.service.alerts import Area
from robot.service.robot import Robot
from robot.service.rounds import Round
from robot.service.sending import Courier

_MOST_WATCHED_FOLDERS = 4  # each takes a connection, and providers allow few
_LONGEST_BACK_OFF = 300
_SERVERS: tuple[Area, ...] = ("imap", "smtp")
log = logging.getLogger(__name__)


class _Stopped(BaseException):
    """Ends whatever is being done. That is safe: the store is made to survive a kill."""


@contextmanager
def sole_daemon(data_dir: Path) -> Iterator[None]:
    data_dir.mkdir(parents=True, exist_ok=True)
    lock = FileLock(data_dir / "daemon.lock", blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise UserError(f"A logrobot is already running on {data_dir}. Stop it first.") from None
    try:
        yield
    finally:
        lock.release()


class Daemon:
    def __init__(self, robot: Robot) -> None:
        self.robot = robot
        self.courier = Courier(robot)
        self.wake = Event()
        self.stop = Event()
        self._signalled = False  # a plain flag, as an Event's lock must not be taken in a handler

    def run_once(self) -> Round:
        work = Round(self.robot)
        with self._stopping_on_signals():
            work.run(self.courier, interrupted=lambda: self._signalled)
        return work

    def run_forever(self) -> None:
        imap = self.robot.config.imap
        scheduler = BackgroundScheduler(timezone=UTC)
        scheduler.add_job(
            self.wake.set, "interval", seconds=imap.poll_seconds, misfire_grace_time=None
        )
        scheduler.start()
        for folder in imap.folders[:_MOST_WATCHED_FOLDERS] if imap.idle else ():
            Thread(target=watch, args=(imap, folder, self.wake.set, self.stop), daemon=True).start()
        try:
            with self._stopping_on_signals():
                log.info("Watching %s on %s", ", ".join(imap.folders), imap.host)
                self._loop()
        finally:
            self.stop.set()
            scheduler.shutdown(wait=False)
        log.info("Stopped")

    def _loop(self) -> None:
        usual = self.robot.config.imap.poll_seconds
        longest = min(_LONGEST_BACK_OFF, max(5 * usual, 10))
        pauses: dict[Area, float] = {}
        retry_at: dict[Area, float] = {}
        while not self._signalled:
            self.wake.clear()
            retry_at = {area: at for area, at in retry_at.items() if at > time.monotonic()}
            work = Round(self.robot)
            work.run(self.courier, resting=retry_at, patient=True, interrupted=self._has_news)
            for area in _SERVERS:
                if area in work.failures:
                    pauses[area] = min(2 * pauses.get(area, 0.5), longest)
                    retry_at[area] = time.monotonic() + pauses[area]
                elif area not in retry_at:
                    pauses.pop(area, None)
            # Short waits, since on Windows a long one hears no Ctrl-C.
            while not self._signalled and not self.wake.wait(0.5):
                if any(at <= time.monotonic() for at in retry_at.values()):
                    break

    def _has_news(self) -> bool:
        return self._signalled or self.wake.is_set()

    @contextmanager
    def _stopping_on_signals(self) -> Iterator[None]:
        def stop(number: int, frame: object) -> None:
            # A mail in flight is seen through, or it would be sent again.
            at_once, self._signalled = self._signalled or not self.courier.in_flight, True
            if at_once:
                raise _Stopped

        names = [name for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
        numbers = [getattr(signal, name) for name in names]
        earlier = {number: signal.signal(number, stop) for number in numbers}
        try:
            yield
        except _Stopped:
            pass
        finally:
            for number, handler in earlier.items():
                signal.signal(number, handler)
