import { crc32 } from 'node:zlib';
import { HEADER_BYTES, type RunProgress } from '@octs/experiment';

const FORMAT = 1;
const CHECKSUM_BYTES = 4;

/** All that a run needs to go on. It has its solver's state, its values, or both. */
export interface Checkpoint extends RunProgress {
  /** The run's id. */
  readonly run: string;
  /** From `packState`. It may be of an earlier evaluation than the last of `values`. */
  readonly state?: Uint8Array;
  /** The values from the first evaluation on, and a hash of the point of each. */
  readonly values: Float64Array;
  readonly hashes: Int32Array;
  /** Under a time limit, the time of each improvement, which a replay cannot find again. */
  readonly times?: ArrayLike<number>;
}

/** A checkpoint on its way to the store. */
export interface Written {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** It is stored only if its run then stops without another. */
  readonly spare?: boolean;
  /** It holds a point that has just failed, perhaps from a signal that this process has yet to get. */
  readonly inDoubt?: boolean;
}

/** Says why a checkpoint, or its state, cannot be used. */
export class UnusableCheckpoint extends Error {}

/** A line of JSON, the four arrays, and a CRC-32 of all that. */
export function encodeCheckpoint({
  state,
  values,
  hashes,
  times,
  ...facts
}: Checkpoint): Uint8Array<ArrayBuffer> {
  const sizes = { state: state?.length ?? 0, values: values.length, times: times?.length };
  const header = { format: FORMAT, ...facts, ...sizes };
  const parts = [
    Buffer.from(`${JSON.stringify(header)}\n`),
    state ?? new Uint8Array(),
    values,
    hashes,
    Float64Array.from(times ?? []),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, CHECKSUM_BYTES));
  let at = 0;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at += part.byteLength;
  }
  new DataView(bytes.buffer).setUint32(at, crc32(bytes.subarray(0, at)));
  return bytes;
}

export function decodeCheckpoint(bytes: Uint8Array, run: string): Checkpoint {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = all.length - CHECKSUM_BYTES;
  if (end <= 0 || all.readUInt32BE(end) !== crc32(all.subarray(0, end)))
    throw new UnusableCheckpoint('is damaged');
  let at = all.subarray(0, HEADER_BYTES).indexOf('\n') + 1;
  const header = JSON.parse(all.toString('utf8', 0, at));
  if (header.format !== FORMAT)
    throw new UnusableCheckpoint(`has format ${header.format}, and this release reads ${FORMAT}`);
  if (header.run !== run) throw new UnusableCheckpoint('belongs to another run');

  // The copy aligns the numbers, and lets go of the rest.
  const take = (length: number): ArrayBuffer => {
    at += length;
    return new Uint8Array(all.subarray(at - length, at)).buffer;
  };
  return {
    run,
    evaluations: header.evaluations,
    best: header.best,
    seconds: header.seconds,
    state: header.state > 0 ? new Uint8Array(take(header.state)) : undefined,
    values: new Float64Array(take(Float64Array.BYTES_PER_ELEMENT * header.values)),
    hashes: new Int32Array(take(Int32Array.BYTES_PER_ELEMENT * header.values)),
    ...(header.times !== undefined && {
      times: new Float64Array(take(Float64Array.BYTES_PER_ELEMENT * header.times)),
    }),
  };
}
