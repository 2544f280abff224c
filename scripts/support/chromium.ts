import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** The headless shell is the same engine with no window, and takes less time. */
const NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

/** The Chromium on the PATH, if there is one. */
export async function launchChromium(): Promise<Browser | undefined> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = paths.find(existsSync);
  if (!executablePath) return undefined;
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
