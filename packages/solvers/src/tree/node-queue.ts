import { savable } from '@octs/core';
import { NO_NODE, type NodeStore } from './node-store.ts';

const MOST_SLOTS = 1024;

const asDouble = new Float64Array(1);
const asWords = new Int32Array(asDouble.buffer);

/**
 * The open nodes of one level: the highest value first, and among equals the lowest number.
 *
 * Most problems have few different values. So nodes of one value wait in a line, oldest first, and
 * only the head of each line is in the heap. A small table remembers where lines end. When it
 * forgets one, a later node of that value starts a second line, which the heap puts behind the first.
 */
export class NodeQueue {
  private size = 0;
  private runnerUp = NO_NODE;
  private values = new Float64Array(4);
  private heads = new Int32Array(4);
  private tailValues = new Float64Array(4);
  private tails = new Int32Array(4);

  constructor(private readonly store: NodeStore) {}

  /** −∞ when there is no node. */
  get bestValue(): number {
    return this.size === 0 ? Number.NEGATIVE_INFINITY : this.values[0];
  }

  /** Nodes arrive in the order of their numbers. */
  add(node: number, value: number): void {
    if (this.size === this.heads.length) this.grow();
    const slot = this.slotOf(value);
    const tail = this.tails[slot];
    if (tail !== NO_NODE && this.tailValues[slot] === value) this.store.link(tail, node);
    else this.startLine(node, value);
    this.tails[slot] = node;
    this.tailValues[slot] = value;
  }

  /** Loads the node that follows the best one in its line. Call it before `takeBest`. */
  lookAhead(): void {
    this.runnerUp = this.store.next(this.heads[0]);
  }

  takeBest(): number {
    const best = this.heads[0];
    if (this.runnerUp === NO_NODE) this.endBestLine();
    else this.heads[0] = this.runnerUp;
    return best;
  }

  /** 0 and −0 are equal, so they must share a slot. */
  private slotOf(value: number): number {
    asDouble[0] = value + 0;
    return Math.imul(asWords[0] ^ asWords[1], 0x9e3779b1) >>> Math.clz32(this.tails.length - 1);
  }

  private startLine(node: number, value: number): void {
    const { values, heads } = this;
    let at = this.size++;
    for (let up = (at - 1) >> 1; at > 0 && values[up] < value; at = up, up = (at - 1) >> 1) {
      values[at] = values[up];
      heads[at] = heads[up];
    }
    values[at] = value;
    heads[at] = node;
  }

  private endBestLine(): void {
    const { values, heads } = this;
    const slot = this.slotOf(values[0]);
    if (this.tails[slot] === heads[0]) this.tails[slot] = NO_NODE;
    const last = --this.size;
    let at = 0;
    for (let down = 1; down < last; at = down, down = 2 * at + 1) {
      if (down + 1 < last && this.precedes(down + 1, down)) down++;
      if (this.precedes(last, down)) break;
      values[at] = values[down];
      heads[at] = heads[down];
    }
    values[at] = values[last];
    heads[at] = heads[last];
  }

  private precedes(a: number, b: number): boolean {
    const { values, heads } = this;
    return values[a] > values[b] || (values[a] === values[b] && heads[a] < heads[b]);
  }

  private grow(): void {
    const { values, heads, size } = this;
    const length = size < MOST_SLOTS ? 4 * size : size + (size >> 1);
    this.values = new Float64Array(length);
    this.heads = new Int32Array(length);
    this.values.set(values);
    this.heads.set(heads);
    if (size >= MOST_SLOTS) return;
    this.tailValues = new Float64Array(length);
    this.tails = new Int32Array(length);
  }
}

savable(NodeQueue);
