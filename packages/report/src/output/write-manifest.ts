import { arch, availableParallelism, cpus, hostname, platform } from 'node:os';
import { type Experiment, PRODUCT_NAME, product } from '@octs/experiment';
import { MANIFEST, type ReportFolder } from './report-folder.ts';

/** It rises only if a key is dropped or changes its meaning. */
const MANIFEST_FORMAT = 1;

export interface ManifestContent {
  readonly experiments: readonly Experiment[];
  /** How many runs the report is about, and how many of them have a record. */
  readonly runs?: { readonly planned: number; readonly recorded: number };
  /** Whatever else shaped the report, such as filters and labels. */
  readonly options?: object;
  /** More keys, on where the numbers come from. */
  readonly provenance?: object;
}

/** Lists the files so far, and returns its path. It has no date, so a repeat gives the same bytes. */
export async function writeManifest(
  folder: ReportFolder,
  content: ManifestContent,
): Promise<string> {
  const files = sorted([...(await folder.hashes())]);
  const manifest = {
    format: MANIFEST_FORMAT,
    product: { name: PRODUCT_NAME, version: product.version },
    host: {
      name: hostname(),
      platform: platform(),
      arch: arch(),
      cpu: cpus()[0]?.model,
      cores: availableParallelism(),
      node: process.versions.node,
    },
    experiments: content.experiments.map(({ name, total, grid }) => ({ name, runs: total, grid })),
    runs: content.runs,
    options: content.options && sorted(Object.entries(content.options)),
    ...content.provenance,
    files,
  };
  return folder.write(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

function sorted(entries: Array<[string, unknown]>): object {
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
