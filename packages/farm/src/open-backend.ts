import type { Backend, BackendOptions, Reporter } from './backend.ts';
import type { FarmLocation } from './location.ts';

/** Loads only the drivers of the mode in use. */
export async function openBackend(
  { home, farm }: FarmLocation,
  reporter: Reporter,
  options?: BackendOptions,
): Promise<Backend> {
  if (!farm)
    return (await import('./embedded/embedded-backend.ts')).openEmbeddedBackend(home, reporter);
  return (await import('./distributed/distributed-backend.ts')).openDistributedBackend(
    farm,
    reporter,
    options,
  );
}
