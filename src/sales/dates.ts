const NUMERIC = /^(\d\d?)[./-] ?(\d\d?)[./-] ?(\d{4}|\d\d)\b/;
const MONTHS = 12;

/** NaN unless the text is a date. A plain number, such as a spreadsheet's count of days, is taken as it is. */
function timeOf(text: string, isDayFirst: boolean): number {
  const [, first, second, year] = NUMERIC.exec(text)?.map(Number) ?? [];
  if (year === undefined)
    return Number(text) || (/\d{4}|\d-\p{L}{3}-\d/u.test(text) ? Date.parse(text) : NaN);
  const month = isDayFirst ? second : first;
  return month > MONTHS ? NaN : Date.UTC(2000 + (year % 100), month - 1, isDayFirst ? first : second);
}

/** Which end of these dates is the newest, unless they are in no order, or in another if the month comes first. */
export function newestEnd(dates: readonly string[]): 'first' | 'last' | undefined {
  const readings = [true, false].map((isDayFirst) => dates.map((text) => timeOf(text, isDayFirst)));
  const run = (sign: number) =>
    readings.some((times) => times.every((time, k) => sign * (time - times[Math.max(0, k - 1)]) >= 0));
  if (new Set(dates).size < 2) return 'last';
  if (run(1) === run(-1)) return undefined;
  return run(1) ? 'last' : 'first';
}
