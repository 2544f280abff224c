// The archived points with one ⌈value⌉. This file is AssemblyScript.

import { allocate, Row, rowAt } from '../parts/state';

/** Members lie in pages that never move. A page has up to this many bytes, or one member. */
const PAGE_BYTES: usize = 4096;
const FIRST_PAGE_ROOM: i32 = 4;

@unmanaged
export class Band {
  height: f64;
  /** Of one member, in the draw that is under way. */
  weight: f64;
  size: i32;
  /** The members not yet drawn, which stand at the front. */
  left: i32;
  /** A byte for each member. Unlike the members, these mostly stay in the processor's cache. */
  roughChances: Row<u8>;
  private memberBytes: usize;
  private pageLog: i32;
  private pages: Row<usize>;
  private pageCount: i32;
  private pageRoom: i32;

  start(memberBytes: usize): void {
    this.memberBytes = memberBytes;
    this.pageLog = 31 - i32(clz(max(1, PAGE_BYTES / memberBytes)));
    this.pageCount = this.pageRoom = 0;
  }

  @inline
  member(index: i32): usize {
    const page = index >> this.pageLog;
    return this.pages[page] + this.memberBytes * (index - (page << this.pageLog));
  }

  /** Call it before adding a member. Returns false if the memory is full. */
  @inline
  makeRoom(): bool {
    return this.size >> this.pageLog < this.pageCount || this.addPage();
  }

  private addPage(): bool {
    if (this.pageCount === this.pageRoom && !this.growRows()) return false;
    const page = allocate(this.memberBytes << this.pageLog);
    if (page) this.pages[this.pageCount++] = page;
    return page !== 0;
  }

  private growRows(): bool {
    const room = max(FIRST_PAGE_ROOM, 2 * this.pageRoom);
    const block = allocate((4 * room + (room << this.pageLog) + 15) & ~15);
    if (!block) return false;
    if (this.pageRoom > 0) {
      memory.copy(block, changetype<usize>(this.pages), 4 * this.pageCount);
      memory.copy(block + 4 * room, changetype<usize>(this.roughChances), this.size);
    }
    this.pages = rowAt<usize>(block);
    this.roughChances = rowAt<u8>(block + 4 * room);
    this.pageRoom = room;
    return true;
  }
}
