// The open nodes of one level: the highest value first, and among equals the oldest.
// This file is AssemblyScript.
//
// A node that arrives as the level's best often leaves in the next round. Such nodes go on a stack,
// which is thereby sorted. A node on the stack is older than any other of its value.
//
// Most problems have few different values. So the other nodes wait in lines, one for each value, and
// only the head of each line is in a heap. A small table remembers where lines end. When it forgets
// one, a later node of that value starts a second line, which the heap puts behind the first.

import { allocate } from '../parts/state';
import { linkOf, NO_NODE } from './node';
import { spareBlock, takeBlock } from './spare-blocks';

const ENTRY: usize = offsetof<Entry>();
const FIRST_ROOM: usize = 8;
const MOST_SLOTS: usize = 1024;

@unmanaged
class Entry {
  value: f64;
  node: usize;

  @inline
  set(value: f64, node: usize): void {
    this.value = value;
    this.node = node;
  }

  @inline
  precedes(other: Entry): i32 {
    const isOlder = i32(this.node < other.node);
    return i32(this.value > other.value) | (i32(this.value >= other.value) & isOlder);
  }
}

function entry(first: usize, index: i32 = 0): Entry {
  return changetype<Entry>(first + ENTRY * index);
}

@unmanaged
export class NodeQueue {
  /** −∞ when there is no node. */
  bestValue: f64;
  best: usize;
  /** The heap and the stack share `room` entries, from either end. An empty one shows −∞. */
  private heap: usize;
  private room: usize;
  private lines: i32;
  private top: usize;
  /** The last node of some lines, by a hash of their value. NaN marks a free slot. */
  private tails: usize;
  private slotShift: i32;

  /** Returns false if the memory is full. */
  start(): bool {
    const block = allocate(ENTRY * FIRST_ROOM * 2);
    if (!block) return false;
    this.heap = block;
    this.room = FIRST_ROOM;
    this.lines = 0;
    this.top = block + (FIRST_ROOM - 1) * ENTRY;
    this.bestValue = entry(this.heap).value = entry(this.top).value = -Infinity;
    this.startTable();
    return true;
  }

  /** Call it before adding two nodes. Returns false if the memory is full. */
  @inline
  makeRoom(): bool {
    return this.heap + ENTRY * (this.lines + 3) <= this.top || this.grow();
  }

  /** Nodes arrive from the oldest on. */
  @inline
  add(node: usize, value: f64): void {
    if (value > this.bestValue) {
      this.top -= ENTRY;
      entry(this.top).set(value, node);
      this.bestValue = value;
      this.best = node;
    } else {
      const tail = this.tailOf(value);
      if (tail.value === value) store<usize>(linkOf(tail.node), node);
      else this.startLine(node, value);
      tail.set(value, node);
    }
  }

  @inline
  removeBest(): void {
    const head = entry(this.heap);
    if (entry(this.top).value >= head.value) {
      this.top += ENTRY;
    } else {
      const next = load<usize>(linkOf(head.node));
      if (next === NO_NODE) this.endBestLine();
      else head.node = next;
    }
    const best = entry(select(this.top, this.heap, entry(this.top).value >= head.value));
    this.bestValue = best.value;
    this.best = best.node;
  }

  /** Adding 0 turns −0 into 0, for equal values must share a slot. */
  @inline
  private tailOf(value: f64): Entry {
    const bits = reinterpret<u64>(value + 0);
    return entry(this.tails, (u32(bits ^ (bits >> 32)) * 0x9e3779b1) >> this.slotShift);
  }

  private startLine(node: usize, value: f64): void {
    const heap = this.heap;
    let at = this.lines++;
    while (at > 0) {
      const parent = entry(heap, (at - 1) >> 1);
      if (parent.value >= value) break;
      entry(heap, at).set(parent.value, parent.node);
      at = (at - 1) >> 1;
    }
    entry(heap, at).set(value, node);
  }

  private endBestLine(): void {
    const heap = this.heap;
    const tail = this.tailOf(entry(heap).value);
    if (tail.node === entry(heap).node) tail.value = NaN;
    const lines = --this.lines;
    const last = entry(heap, lines);
    let at = 0;
    for (let down = 1; down < lines; at = down, down = 2 * at + 1) {
      down += entry(heap, down + 1).precedes(entry(heap, down));
      const child = entry(heap, down);
      if (last.precedes(child)) break;
      entry(heap, at).set(child.value, child.node);
    }
    entry(heap, at).set(lines > 0 ? last.value : -Infinity, last.node);
  }

  private grow(): bool {
    const room = this.room * 2;
    const hasNewTable = room <= MOST_SLOTS;
    const block = hasNewTable ? allocate(ENTRY * room * 2) : takeBlock(ENTRY * room);
    if (!block) return false;
    const stackBytes = this.heap + ENTRY * this.room - this.top;
    const top = block + ENTRY * room - stackBytes;
    memory.copy(block, this.heap, ENTRY * max(1, this.lines));
    memory.copy(top, this.top, stackBytes);
    spareBlock(this.heap, ENTRY * this.room);
    this.heap = block;
    this.room = room;
    this.top = top;
    if (hasNewTable) this.startTable();
    return true;
  }

  /** The table follows the heap's block, and has as many entries. All bits set is a NaN. */
  private startTable(): void {
    this.tails = this.heap + ENTRY * this.room;
    this.slotShift = 32 - i32(ctz(this.room));
    memory.fill(this.tails, 0xff, ENTRY * this.room);
  }
}
