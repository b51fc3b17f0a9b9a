// C's `strftime`, in the C locale.

import { type CalendarTime, toDate } from "./calendar.ts";

const days = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const months =
  /* @__PURE__ */ "January February March April May June July August September October November December".split(
    " ",
  );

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
  return convertSimple(letter, date, pads)?.toString();
}

function convertSimple(letter: string, date: CalendarTime, pads: boolean): string | number | undefined {
  const { year, month, day, hour, wday, yday } = date;
  const pad = (value: number, width = 2, fill = "0") => String(value).padStart(pads ? width : 0, fill);
  switch (letter) {
    case "a":
      return days[wday - 1].slice(0, 3);
    case "A":
      return days[wday - 1];
    case "b":
      return months[month - 1].slice(0, 3);
    case "B":
      return months[month - 1];
    case "C":
      return Math.floor(year / 100);
    case "d":
      return pad(day);
    case "e":
      return pad(day, 2, " ");
    case "g":
      return pad(modulo(isoWeek(date).year, 100));
    case "G":
      return isoWeek(date).year;
    case "H":
      return pad(hour);
    case "I":
      return pad(hour % 12 || 12);
    case "j":
      return pad(yday, 3);
    case "k":
      return pad(hour, 2, " ");
    case "l":
      return pad(hour % 12 || 12, 2, " ");
    case "m":
      return pad(month);
    case "M":
      return pad(date.min);
    case "n":
      return "\n";
    case "p":
      return hour < 12 ? "AM" : "PM";
    case "P":
      return hour < 12 ? "am" : "pm";
    case "s":
      return date.time;
    case "S":
      return pad(date.sec);
    case "t":
      return "\t";
    case "u":
      return wday - 1 || 7;
    case "U":
      return pad(Math.floor((yday + 7 - wday) / 7));
    case "V":
      return pad(isoWeek(date).week);
    case "w":
      return wday - 1;
    case "W":
      return pad(Math.floor((yday + 6 - modulo(wday - 2, 7)) / 7));
    case "y":
      return pad(modulo(year, 100));
    case "Y":
      return year;
    case "z":
      return offsetText(date.offset ?? 0);
    case "Z":
      return zoneName(date);
    case "%":
      return "%";
    default:
      return undefined;
  }
}
