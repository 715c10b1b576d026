"""One round of work. Each step asks the store what is due, and one's failure spares the rest."""

import errno
import logging
import shutil
import sqlite3
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial

from robot.errors import ServerError, UserError
from robot.service.alerts import Area, note_recovery, note_trouble
from robot.service.case import all_cases
from robot.service.closing import close_if_due
from robot.service.intake import judge_waiting
from robot.service.polling import poll
from robot.service.robot import Robot
from robot.service.sending import Courier
from robot.service.site import refresh_site
from robot.service.summaries import summarise_daily
from robot.text import one_line

_LEAST_FREE_BYTES = 100 * 1024 * 1024
log = logging.getLogger(__name__)


class Round:
    def __init__(self, robot: Robot) -> None:
        self.robot = robot
        self.failures: dict[Area, tuple[str, str]] = {}  # the cause and the detail
        self._worked: set[Area] = set()
        self._resting: Collection[Area] = ()

    def run(
        self,
        courier: Courier,
        *,
        resting: Collection[Area] = (),
        patient: bool = False,
        interrupted: Callable[[], bool] = bool,
    ) -> None:
        """`resting` servers are left alone; with `patient`, so is deferred mail until its time."""
        self._resting = resting
        send = partial(self._send, courier, interrupted)
        self._step("disk", self._check_disk)
        self.take_mail()
        send(patient)
        self.close_editions()
        self._settle("imap")
        self._step("robot", partial(summarise_daily, self.robot))
        self._step("robot", partial(refresh_site, self.robot))
        self._settle("disk", "robot")
        send(patient=True)
        self._settle("smtp")
        send(patient=True)

    def rehearse(self) -> None:
        """All that decides what is sent, and nothing that leaves a trace outside the store."""
        self.take_mail()
        self.close_editions()
        self._step("robot", partial(summarise_daily, self.robot))

    def take_mail(self) -> None:
        self._step("imap", partial(poll, self.robot))
        self._step("robot", partial(judge_waiting, self.robot))

    def close_editions(self) -> None:
        # Never on an old poll: since then, somebody may have moved a log into a watched folder.
        if "imap" in self._worked and "imap" not in self.failures:
            self._step("robot", self._close_each)

    def _close_each(self) -> None:
        for case in all_cases(self.robot):
            self._step("robot", partial(close_if_due, self.robot, case))

    def _send(self, courier: Courier, interrupted: Callable[[], bool], patient: bool) -> None:
        if "smtp" not in self.failures:
            self._step("smtp", partial(courier.send_due, patient, interrupted))

    def _check_disk(self) -> None:
        free = shutil.disk_usage(self.robot.config.data_dir).free
        if free < _LEAST_FREE_BYTES:
            raise OSError(errno.ENOSPC, f"{free // 2**20} MB free")

    def _step(self, area: Area, work: Callable[[], bool | None]) -> None:
        """Work that gives False had nothing to do, and so shows nothing about its area."""
        if area in self._resting:
            return
        try:
            if work() is not False:
                self._worked.add(area)
        except ServerError as problem:
            self._fail(area, problem.cause, str(problem))
        except UserError as problem:
            self._fail(area, "settings", str(problem))
        except (sqlite3.OperationalError, OSError) as problem:
            self._fail("disk", "disk", str(problem))
        except Exception as problem:
            log.exception("Unexpected failure")
            self._fail("robot", "bug", f"{type(problem).__name__}: {problem}")

    def _fail(self, area: Area, cause: str, detail: str) -> None:
        log.error("%s: %s", area, detail)
        self.failures.setdefault(area, (cause, one_line(detail, 500)))

    def _settle(self, *areas: Area) -> None:
        with suppress(sqlite3.OperationalError):  # on a full disk, the log file has to do
            for area in areas:
                if area in self.failures:
                    note_trouble(self.robot, area, *self.failures[area])
                elif area in self._worked:
                    note_recovery(self.robot, area)
