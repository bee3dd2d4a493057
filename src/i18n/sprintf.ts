const PLACEHOLDER = /%(?:([1-9]\d*)\$)?((?:[-+ 0]|'.){0,10})(\d*)(?:\.(\d*))?l?([%bcdeEfFgGosuxX])/g;
const FLAG = /'.|./g;
const RADIX: Record<string, number> = { b: 2, o: 8, u: 10, x: 16, X: 16 };
/** A limit, because a translation can specify any width. */
const MAX_WIDTH = 1000;
/** PHP's limit for the digits of a number. */
const MAX_DIGITS = 53;
/** The limit of `toLocaleString` in Node 20. */
const MAX_LOCALE_DIGITS = 20;

/** PHP's `sprintf()`. Widths count characters where PHP counts bytes, and a `%` that begins no placeholder stays. */
export function sprintf(format: string, ...args: unknown[]): string {
  let next = 0;
  return format.replace(
    PLACEHOLDER,
    (placeholder, position: string | undefined, flagText: string, width: string, digits: string | undefined, type) => {
      if (type === '%') return '%';
      const index = position ? Number(position) - 1 : next++;
      if (index >= args.length)
        throw new RangeError(`sprintf() has no argument ${index + 1} for the ${placeholder} in "${format}".`);

      const flags: string[] = flagText.match(FLAG) ?? [];
      const text = convert(args[index], type, digits === undefined ? undefined : Number(digits));
      const isSigned = /[defg]/i.test(type);
      const sign = isSigned && flags.includes('+') && !text.startsWith('-') ? '+' : '';
      const filler = flags.findLast((flag) => flag !== '-' && flag !== '+')?.at(-1) ?? ' ';
      const padding = filler.repeat(Math.max(Math.min(Number(width), MAX_WIDTH) - [...(sign + text)].length, 0));
      // Pad an integer with spaces here, because trailing zeros would change its value.
      if (flags.includes('-')) return sign + text + (/[du]/.test(type) ? padding.replaceAll('0', ' ') : padding);
      return isSigned && filler === '0'
        ? (sign + text).replace(/^[-+]?/, (start) => start + padding)
        : padding + sign + text;
    },
  );
}

function convert(value: unknown, type: string, precision: number | undefined): string {
  if (type === 's') return [...toText(value)].slice(0, precision).join('');
  const digits = Math.min(precision ?? 6, MAX_DIGITS);
  const number = toNumber(value);
  const integer = BigInt(Math.trunc(number));
  if (type === 'd') return String(integer);
  if (type === 'c') return String.fromCharCode(Number(integer));
  if (type === 'f' || type === 'F') return toFixed(number, digits);

  let text: string;
  if (type in RADIX) text = BigInt.asUintN(64, integer).toString(RADIX[type]);
  else if (type === 'e' || type === 'E') text = number.toExponential(digits);
  else text = toShortest(number, digits || 1);
  return type === type.toUpperCase() ? text.toUpperCase() : text;
}

function toText(value: unknown): string {
  return value === true ? '1' : String(value === false ? '' : (value ?? ''));
}

function toNumber(value: unknown): number {
  const number = Number.parseFloat(toText(value));
  return Number.isFinite(number) ? number : 0;
}

/** Rounds the number as it is written, so that 1.005 gives 1.01. `Number.toFixed()` gives 1.00. */
function toFixed(number: number, digits: number): string {
  const localeDigits = Math.min(digits, MAX_LOCALE_DIGITS);
  const options = { useGrouping: false, minimumFractionDigits: localeDigits, maximumFractionDigits: localeDigits };
  return number.toLocaleString('en', options) + '0'.repeat(digits - localeDigits);
}

function toShortest(number: number, digits: number): string {
  const rounded = Number(number.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-4 && size < 10 ** digits)) return String(rounded);
  return rounded.toExponential().replace(/^(-?\d)e/, '$1.0e');
}
