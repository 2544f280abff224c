const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Making a format takes far longer than using one. */
const formats = new Map<string, Intl.NumberFormat>();

/** With a true minus sign and thousands commas, whatever the machine's locale. */
export function formatNumber(value: number, options: Intl.NumberFormatOptions = {}): string {
  const size = Math.abs(value);
  const extreme = size >= 1e15 || (size > 0 && size < 1e-6);
  const style: Intl.NumberFormatOptions = extreme
    ? { notation: 'scientific', maximumSignificantDigits: 6 }
    : options;
  const key = JSON.stringify(style);
  const format = formats.get(key) ?? new Intl.NumberFormat('en-US', style);
  formats.set(key, format);
  return format
    .format(value + 0)
    .replaceAll('-', '−')
    .replace('E', 'e');
}

export function formatPowerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `10${exponent < 0 ? '⁻' : ''}${digits}`;
}
