// Seconds since 1970 to calendar fields and back, as C's `gmtime`, `localtime` and `mktime` do it.

export interface DateFields {
  year: number;
  month: number;
  day: number;
  hour: number;
  min: number;
  sec: number;
}

export interface CalendarTime extends DateFields {
  /** From 1, which is Sunday. */
  wday: number;
  yday: number;
  isdst: boolean;
  /** Seconds east of Greenwich. Absent for universal time. */
  offset: number | undefined;
  time: number;
}

const secondsPerDay = 86400;
/** The calendar repeats every 400 years, which takes dates beyond the range of JavaScript's. */
const secondsPerCycle = 146097 * secondsPerDay;
const dateRange = 8e12;

/** The fields may be out of their ranges. */
function universalTime({ year, month, day, hour, min, sec }: DateFields): number {
  const months = 12 * year + month - 1;
  const cycles = Math.floor(months / 4800) - 5;
  const monthStart = Date.UTC(2000, months - 4800 * (cycles + 5)) / 1000 + cycles * secondsPerCycle;
  return monthStart + (day - 1) * secondsPerDay + hour * 3600 + min * 60 + sec;
}

export function toDate(time: number): Date {
  return new Date(1000 * (Math.abs(time) < dateRange ? time : time % secondsPerCycle));
}

function offsetAt(time: number): number {
  return Math.round(-60 * toDate(time).getTimezoneOffset());
}

/** The zone's offset outside daylight saving time, around a time. */
function standardOffset(time: number): number {
  return Math.min(...[-120, 0, 120].map((days) => offsetAt(time + days * secondsPerDay)));
}

/** Gives `undefined` where C's `int` could not hold the year. */
export function toCalendar(time: number, isUniversal: boolean): CalendarTime | undefined {
  const offset = isUniversal ? undefined : offsetAt(time);
  const shifted = time + (offset ?? 0);
  const remainder = shifted % secondsPerCycle;
  const date = new Date(1000 * remainder);
  const year = date.getUTCFullYear() + 400 * Math.round((shifted - remainder) / secondsPerCycle);
  if (year - 1900 !== ((year - 1900) | 0)) return undefined;
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    min: date.getUTCMinutes(),
    sec: date.getUTCSeconds(),
    wday: date.getUTCDay() + 1,
    yday: Math.floor((remainder - Date.UTC(date.getUTCFullYear(), 0) / 1000) / secondsPerDay) + 1,
    isdst: offset !== undefined && offset > standardOffset(time),
    offset,
    time,
  };
}

/** Reads the fields as local time. Whether that is daylight saving time is looked up unless it is given. */
export function fromCalendar(fields: DateFields, isdst: boolean | undefined): number {
  const wall = universalTime(fields);
  // Around a change of the clocks, the offset from before it wins unless only the later one fits.
  const [before, after] = [offsetAt(wall - secondsPerDay), offsetAt(wall + secondsPerDay)];
  const offset = offsetAt(wall - before) !== before && offsetAt(wall - after) === after ? after : before;
  const standard = standardOffset(wall);
  if (isdst === undefined || isdst === offset > standard) return wall - offset;
  return wall - (isdst ? standard + 3600 : standard);
}
