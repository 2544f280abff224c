// Numbers and text as people read and write them.

import { InputError, quote } from './errors.ts';

export function formatCount(count: number): string {
  // `toLocaleString` would load locale data, which costs more than a whole `octs eval`.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 run`, `1,540 runs`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Without the rounding of `formatDuration`, for a limit or a checkpoint: `0.25 s`. */
export function formatSeconds(seconds: number): string {
  return `${Number(seconds.toPrecision(6))} s`;
}

/** In the two largest units that apply: `3 min 20 s`. */
export function formatDuration(seconds: number): string {
  if (seconds < 0.1) return 'under 0.1 s';
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  if (minutes === 0) return `${whole} s`;
  if (hours === 0) return `${minutes} min ${whole % 60} s`;
  if (hours < 24) return `${hours} h ${minutes % 60} min`;
  return `${counted(Math.floor(hours / 24), 'day')} ${hours % 24} h`;
}

/** Rounded down, so that 100% means finished. */
export function formatPercent(share: number): string {
  return `${Math.floor(100 * share + 1e-9)}%`;
}

/** To three digits: `12.3 M`. */
export function formatRate(perSecond: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(perSecond, 1)) / 3));
  return `${Number((perSecond / 1000 ** step).toPrecision(3))}${['', ' k', ' M', ' G'][step]}`;
}

/** To three digits: `12.3 MB`. */
export function formatBytes(bytes: number): string {
  return bytes < 1000 ? counted(bytes, 'byte') : `${formatRate(bytes)}B`;
}

/** Control characters, line separators, and the marks that reverse the direction of text. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const SECONDS: Readonly<Record<string, number>> = { ms: 1e-3, s: 1, m: 60, h: 3600 };

/** Reads a positive time such as `90`, `500ms`, `1.5m` or `2h`. A bare number is in seconds. */
export function parseSeconds(text: string): number {
  const [, amount, unit = 's'] = text.match(/^([\d.e+-]+) ?(ms|s|m|h)?$/) ?? [];
  const seconds = Number(amount) * SECONDS[unit];
  if (seconds > 0 && Number.isFinite(seconds)) return seconds;
  throw new InputError(`${quote(text)} is not a length of time. Give one such as 30s, 5m or 2h.`);
}

/** Labels on one line. One that holds a space or a quote is put in quotes. */
export function formatLabels(labels: readonly (string | number)[]): string {
  return labels
    .map((label) => (/[\s"]/.test(String(label)) ? JSON.stringify(label) : label))
    .join(' ');
}

/** `a, b and c`, or with `or`. */
export function formatList(items: readonly string[], joint: 'and' | 'or' = 'and'): string {
  const type = joint === 'and' ? 'conjunction' : 'disjunction';
  return new Intl.ListFormat('en-GB', { type }).format(items);
}
