// C's `strftime`, in the C locale.

import { type CalendarTime, toDate } from "./calendar.ts";

const days = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const months = "January February March April May June July August September October November December";

const compounds: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

function daysIn(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 366 : 365;
}

/** In ISO 8601 a week belongs to the year of its Thursday. */
function isoWeek({ year, yday, wday }: CalendarTime): { year: number; week: number } {
  const thursday = yday - modulo(wday - 2, 7) + 3;
  if (thursday > daysIn(year)) return { year: year + 1, week: 1 };
  if (thursday < 1) return { year: year - 1, week: Math.ceil((thursday + daysIn(year - 1)) / 7) };
  return { year, week: Math.ceil(thursday / 7) };
}

/** Each locale knows the abbreviations of its own part of the world, and says `GMT+1` for the rest. */
function zoneName({ offset, time }: CalendarTime): string {
  if (offset === undefined) return "GMT";
  for (const locale of ["en-US", "en-GB", "en-AU", "en-IN", "ja"]) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: "short" }).formatToParts(toDate(time));
    const name = parts.find((part) => part.type === "timeZoneName")?.value ?? "";
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return offsetText(offset).replace(/00$/, "");
}

function offsetText(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return (offset < 0 ? "-" : "+") + String(100 * Math.floor(minutes / 60) + (minutes % 60)).padStart(4, "0");
}

/** Gives `undefined` for a letter that means nothing. `pads` is false after glibc's `-` flag. */
export function convert(letter: string, date: CalendarTime, pads = true): string | undefined {
  if (letter in compounds)
    return compounds[letter].replace(/%(.)/g, (_, part) => convert(part, date) as string);
  const { year, month, day, hour, wday, yday } = date;
  const pad = (value: number, width = 2, fill = "0") => String(value).padStart(pads ? width : 0, fill);
  const monthName = months.split(" ")[month - 1];
  const conversions: Record<string, () => string | number> = {
    a: () => days[wday - 1].slice(0, 3),
    A: () => days[wday - 1],
    b: () => monthName.slice(0, 3),
    B: () => monthName,
    C: () => Math.floor(year / 100),
    d: () => pad(day),
    e: () => pad(day, 2, " "),
    g: () => pad(modulo(isoWeek(date).year, 100)),
    G: () => isoWeek(date).year,
    H: () => pad(hour),
    I: () => pad(hour % 12 || 12),
    j: () => pad(yday, 3),
    k: () => pad(hour, 2, " "),
    l: () => pad(hour % 12 || 12, 2, " "),
    m: () => pad(month),
    M: () => pad(date.min),
    n: () => "\n",
    p: () => (hour < 12 ? "AM" : "PM"),
    P: () => (hour < 12 ? "am" : "pm"),
    s: () => date.time,
    S: () => pad(date.sec),
    t: () => "\t",
    u: () => wday - 1 || 7,
    U: () => pad(Math.floor((yday + 7 - wday) / 7)),
    V: () => pad(isoWeek(date).week),
    w: () => wday - 1,
    W: () => pad(Math.floor((yday + 6 - modulo(wday - 2, 7)) / 7)),
    y: () => pad(modulo(year, 100)),
    Y: () => year,
    z: () => offsetText(date.offset ?? 0),
    Z: () => zoneName(date),
    "%": () => "%",
  };
  return conversions[letter]?.().toString();
}
