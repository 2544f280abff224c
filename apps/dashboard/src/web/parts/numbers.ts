import { formatCount, formatDuration } from '@octs/core';
import { formatNumber } from '@octs/report';

/** To six digits, but never rounding the whole part. */
export function shownNumber(value: number): string {
  const digits =
    Math.abs(value) >= 1e5 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 6 };
  return formatNumber(value, digits);
}

export function ago(seconds: number): string {
  return `${seconds < 10 ? `${Math.max(0, Math.floor(seconds))} s` : formatDuration(seconds)} ago`;
}

/** In the visitor's own time zone. */
export function shownTime(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });
}

/** `51 to 100 of 1,540`. */
export function shownSpan(first: number, size: number, total: number): string {
  const ends = [Math.min(total, first + 1), Math.min(total, first + size)].map(formatCount);
  return `${ends.join(' to ')} of ${formatCount(total)}`;
}
