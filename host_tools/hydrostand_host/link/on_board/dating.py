"""Dates the runs that were made since the power came on, by the clock that has counted from then."""

import time

import machine

from hydrostand.storage import marks
from hydrostand.storage.log import Log
from hydrostand.system.memo import Memo


def date_runs(now: int) -> None:
    """`now` is in seconds after 2000."""
    memo, began = Memo(machine.RTC()), now - int(time.time())
    marks.date(Log(), memo.first_undated, began)
    memo.update(first_undated=0)
