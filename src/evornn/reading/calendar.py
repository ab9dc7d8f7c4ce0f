"""How often a series is sampled: its season, and the dates that come next."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice
from typing import Any

import numpy as np
import pandas as pd
from pandas import offsets

from evornn.contracts import Array
from evornn.errors import UserError

_DAY, _MONTH = pd.Timedelta(days=1), pd.Timedelta(days=30.44)
_MONTH_ENDS = (offsets.MonthBegin, offsets.MonthEnd, offsets.BusinessMonthBegin, offsets.BusinessMonthEnd)
_HALF_MONTHS = (offsets.SemiMonthBegin, offsets.SemiMonthEnd)
_MOST_SKIPPING = 0.2
"""Of the steps between random events, about 0.4 would seem to skip."""


class _Calendar:
    """The usual times of day, and the offset that leads from one date to the next most often."""

    def __init__(self, times: pd.DatetimeIndex) -> None:
        gaps, wall = times[1:] - times[:-1], times.tz_localize(None)
        self.gap, seen = gaps.median(), (wall - wall.normalize()).value_counts()
        months = self.gap / _MONTH
        self.months = round(months) if abs(months - round(months)) < 0.17 else 0
        self.clocks = seen.index[seen > max(seen.max() / 2, 1)].sort_values()
        self.short_gap = gaps.to_series().quantile(0.25)  # a day, in a series of weekends
        self.long_steps = np.flatnonzero(gaps > 1.4 * self.short_gap)
        rows = np.union1d(np.arange(len(gaps))[-200:], np.flatnonzero(gaps > 1.4 * self.gap)[-50:])
        days = wall.normalize().unique()[-400:]
        by_day = _offsets(days, self.months) if len(self.clocks) and len(days) > 1 else []
        # The first wins a tie: days keep their time on the wall clock, and hours their length.
        candidates = [*by_day, self.gap] if self.gap >= _DAY else [self.gap, *by_day]
        steps = [*zip(times[rows], wall[rows + 1], strict=True)]
        hits = [sum(self.after(time, each) == later for time, later in steps) for each in candidates]
        roughly = pd.DateOffset(months=self.months) if self.months else self.gap
        has_rule = max(hits) >= len(rows) / 2
        self.offset = candidates[np.argmax(hits)] if has_rule else roughly
        multiples = np.array(gaps / self.gap)
        self.fits = has_rule or np.mean(np.abs(multiples - multiples.round()) < 0.2) > 0.95

    def slots(self, times: pd.DatetimeIndex) -> list[int]:
        """Each time's month of the year, day of the week or hour of the week."""
        if self.gap >= 7 * _DAY:
            return list(times.month)
        return list(times.day_of_week if self.gap >= _DAY else 24 * times.day_of_week + times.hour)

    def after(self, time: pd.Timestamp, offset: Any) -> pd.Timestamp:
        if isinstance(offset, pd.Timedelta) or not len(self.clocks):
            return (time + offset).tz_localize(None)
        day = time.tz_localize(None).normalize()
        slot = self.clocks.searchsorted(time.tz_localize(None) - day, side="right")
        if 0 < slot < len(self.clocks):
            return day + self.clocks[slot]
        if self.months:  # a holiday may have moved the date a little
            day = min(offset.rollback(day), offset.rollforward(day), key=lambda near: abs(near - day))
        return day + offset + self.clocks[0]

    def between(self, earlier: pd.Timestamp, later: pd.Timestamp) -> Iterator[pd.Timestamp]:
        """The calendar's dates between two rows. One close to the later row is that row's, a little moved."""
        time = earlier
        while True:
            if isinstance(self.offset, pd.Timedelta):
                time += self.offset
            else:
                time = self.after(time, self.offset).tz_localize(later.tz, True, "shift_forward")
            if later - time < self.short_gap / 2:
                return
            yield time


def _offsets(days: pd.DatetimeIndex, months: int) -> list[Any]:
    gap, weekdays = (days[1:] - days[:-1]).median().days, np.bincount(days.day_of_week, minlength=7)
    working_days = np.median(np.busday_count(days.date[:-1].tolist(), days.date[1:].tolist()))
    even = [offsets.Day(gap), offsets.BusinessDay(max(int(working_days), 1))]
    day, weekday = int(np.bincount(days.day).argmax()), int(weekdays.argmax())
    if not months:
        middle = int(np.bincount(days.day, minlength=28)[2:28].argmax()) + 2
        weekly = offsets.CustomBusinessDay(weekmask=(weekdays > weekdays.max() / 3).tolist())
        return [even[0], weekly, even[1], *(each(day_of_month=middle) for each in _HALF_MONTHS if gap > 3)]
    found = [*(each(months) for each in _MONTH_ENDS), pd.DateOffset(months=months, day=day), *even]
    found += [offsets.WeekOfMonth(months, week=week, weekday=weekday) for week in range(4)]
    return [*found, offsets.LastWeekOfMonth(months, weekday=weekday)]


def next_times(times: pd.DatetimeIndex, count: int) -> pd.DatetimeIndex:
    calendar = _Calendar(times)
    if times[-1].year + count * (calendar.gap / _MONTH) / 12 > 9999:
        raise UserError(f"The dates cannot go on for {count:,} steps. Ask for fewer.")
    if isinstance(calendar.offset, pd.Timedelta):
        return pd.date_range(times[-1], periods=count + 1, freq=calendar.offset)[1:]
    later = [*accumulate([calendar.offset] * count, calendar.after, initial=times[-1].tz_localize(None))]
    return pd.DatetimeIndex(later[1:]).tz_localize(times.tz, np.ones(count, bool), "shift_forward")


def season_of(times: pd.DatetimeIndex) -> int:
    """The steps in a day, a week or a year. 1 where there is none, or absent or extra rows would shift it."""
    calendar = _Calendar(times)
    gap, offset = calendar.gap, calendar.offset
    if gap < _DAY:
        steps = _DAY / gap if isinstance(offset, pd.Timedelta) else len(calendar.clocks)
    elif isinstance(offset, offsets.CustomBusinessDay) and gap < 7 * _DAY:
        has_extra_days = not np.array(offset.weekmask)[times.day_of_week].all()
        steps = 1 if has_extra_days else sum(offset.weekmask)
    elif calendar.months and offset != offsets.Day(28):
        steps = 12 / calendar.months
    else:
        steps = 24 if isinstance(offset, _HALF_MONTHS) else {1: 7, 7: 52, 28: 13}.get(gap / _DAY, 1)
    return int(steps) if steps == int(steps) and not _skipping_rows(calendar, times) else 1


def skips(times: pd.DatetimeIndex) -> int:
    """How many steps pass over a date of the calendar."""
    return len(_skipping_rows(_Calendar(times), times))


def with_absent_dates(times: pd.DatetimeIndex, values: Array) -> tuple[pd.DatetimeIndex, Array]:
    """Gives each date that the calendar has and the series lacks a row, whose value is NaN."""
    absent = _absent(times) if len(times) > 2 else times[:0]
    if absent.empty:
        return times, values
    whole = times.append(absent.as_unit(times.unit))
    order = whole.argsort(kind="stable")
    return whole[order].rename(times.name), np.append(values, np.full(len(absent), np.nan))[order]


def _absent(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """None where the dates follow no calendar, or lack more rows than they have."""
    calendar = _Calendar(times)
    rows = _skipping_rows(calendar, times)
    if not rows or not calendar.fits or len(rows) > _MOST_SKIPPING * len(times):
        return times[:0]
    found = (time for row in rows for time in calendar.between(times[row], times[row + 1]))
    absent = pd.DatetimeIndex(list(islice(found, len(times) + 1)))
    if len(absent) > len(times):
        return times[:0]
    # A weekday, an hour or a month that is usually lacking is no part of this series' calendar.
    slots = calendar.slots(absent)
    lacking, present = Counter(slots), Counter(calendar.slots(times))
    return absent[[lacking[slot] <= max(1, 2 * present[slot]) for slot in slots]]


def _skipping_rows(calendar: _Calendar, times: pd.DatetimeIndex) -> list[int]:
    return [
        row
        for row in calendar.long_steps.tolist()
        if next(calendar.between(times[row], times[row + 1]), None)
    ]
