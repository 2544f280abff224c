import type { Trace } from '@octs/core';

/** An evaluation number and a value, as little-endian doubles: half the size of BSON's arrays. */
export const IMPROVEMENT_BYTES = 16;

export function packTrace(trace: Trace): Uint8Array {
  const bytes = Buffer.allocUnsafe(trace.length * IMPROVEMENT_BYTES);
  let at = 0;
  for (const [evaluation, value] of trace) {
    at = bytes.writeDoubleLE(value, bytes.writeDoubleLE(evaluation, at));
  }
  return bytes;
}

export function unpackTrace(bytes: Uint8Array): Trace {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const trace: Trace = new Array(bytes.length / IMPROVEMENT_BYTES);
  for (let i = 0, at = 0; i < trace.length; i++, at += IMPROVEMENT_BYTES) {
    trace[i] = [view.getFloat64(at, true), view.getFloat64(at + 8, true)];
  }
  return trace;
}

const TIME_BYTES = 8;

export function packTimes(times: readonly number[]): Uint8Array {
  const bytes = Buffer.allocUnsafe(times.length * TIME_BYTES);
  let at = 0;
  for (const time of times) at = bytes.writeDoubleLE(time, at);
  return bytes;
}

export function unpackTimes(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const length = bytes.length / TIME_BYTES;
  return Array.from({ length }, (_, i) => view.getFloat64(i * TIME_BYTES, true));
}
