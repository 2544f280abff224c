const NAMES = ['health', 'experiments'];
const RETRY_MS = 1000;
/** A connection that a proxy or a frozen server has left open may never say more. */
const SILENCE_MS = 10_000;

export type ServerEvent = readonly [name: string, data: string];

/** Hears the server's events for good, connecting again whenever it must. `closed` tells of a break. */
export function hearEvents(hear: (event: ServerEvent) => void): void {
  const source = new EventSource('/api/events');
  const again = (): void => {
    clearTimeout(silence);
    source.close();
    hear(['closed', '']);
    setTimeout(() => hearEvents(hear), RETRY_MS);
  };
  let silence = setTimeout(again, SILENCE_MS);
  source.onerror = again;
  for (const name of NAMES) {
    source.addEventListener(name, ({ data }) => {
      clearTimeout(silence);
      silence = setTimeout(again, SILENCE_MS);
      hear([name, data]);
    });
  }
}
