const toTheMinute = { day: 'numeric', month: 'short', year: 'numeric', hour: '2-digit', minute: '2-digit', timeZoneName: 'short' };
export const timeUnits = [
  [86400, 'day', 'd'],
  [3600, 'hour', 'h'],
  [60, 'minute', 'min'],
  [1, 'second', 's'],
];

export const formatCount = (count) => count.toLocaleString('en');

export const plural = (count, one, many = `${one}s`) => `${formatCount(count)} ${count === 1 ? one : many}`;

export const formatPercent = (fraction) => (fraction > 0 && fraction < 0.005 ? '<1%' : `${Math.round(fraction * 100)}%`);

/** A measurement, with enough digits to show a difference the size of `spread`: 1,000,000,015 next to 1,000,000,000. */
export function formatValue(value, spread = 0, leastDigits = 4) {
  if (value == null) {
    return '–';
  }
  const size = Math.abs(value);
  const needed = spread > 0 ? Math.ceil(Math.log10(size / spread)) + 2 : 0;
  const plain = size === 0 || (size >= 1e-5 && size < 1e13);
  const wholeDigits = plain ? Math.ceil(Math.log10(size)) : 0;
  const maximumSignificantDigits = Math.min(15, Math.max(leastDigits, needed || 0, wholeDigits));
  const notation = plain ? 'standard' : 'scientific';
  return value.toLocaleString('en', { notation, maximumSignificantDigits, signDisplay: 'negative' }).replace('E', 'e').replaceAll('-', '−');
}

/** A number that someone typed, with all its digits. */
export const formatExact = (value) => formatValue(value, 0, 15);

export const formatRange = (first, last, unit) =>
  first === last ? `${unit} ${formatCount(first)}` : `${unit}s ${formatCount(first)}–${formatCount(last)}`;

/** In the browser's time zone, unless another is named. */
export const formatTime = (time, timeZone) => new Date(time).toLocaleString('en-GB', { ...toTheMinute, second: '2-digit', timeZone });

export const formatMinute = (time, timeZone) => new Date(time).toLocaleString('en-GB', { ...toTheMinute, timeZone });

/** From one time to another, to the minute, saying once what they share. */
export const formatPeriod = (from, to, timeZone) => new Intl.DateTimeFormat('en-GB', { ...toTheMinute, timeZone }).formatRange(from, to);

export function formatDuration(seconds) {
  const [length, unit] = timeUnits.find(([least]) => seconds >= 2 * least) ?? timeUnits.at(-1);
  const count = formatValue(seconds < 2 ? seconds : Math.round(seconds / length), 0, 2);
  return `${count} ${unit}${count === '1' ? '' : 's'}`;
}

/** The largest of the `timeUnits` that gives a whole number. */
export const wholeUnit = (seconds) => timeUnits.find(([length]) => seconds % length === 0) ?? timeUnits.at(-1);

export function formatAgo(time) {
  const seconds = (Date.now() - new Date(time)) / 1000;
  const [size, , unit] = timeUnits.find(([length]) => seconds >= length) ?? [];
  return seconds < 10 ? 'just now' : `${formatCount(Math.floor(seconds / size))} ${unit} ago`;
}
