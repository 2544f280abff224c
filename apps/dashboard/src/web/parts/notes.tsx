import type { VNode } from 'preact';

/** What a reader must know. It stands above the numbers that it is about. */
export function Notes({ notes }: { readonly notes: readonly string[] }): VNode | null {
  return notes.length === 0 ? null : (
    <ul class="notes" aria-label="Notes">
      {[...new Set(notes)].map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
}
