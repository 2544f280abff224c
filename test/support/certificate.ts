import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, words } from './octs.ts';

/** A certificate for loopback that is its own authority. */
export function certificate() {
  const folder = scratchFolder();
  const [key, cert, both] = ['key', 'cert', 'both'].map((name) => join(folder, `${name}.pem`));
  const request = words('req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=octs-test -addext');
  execFileSync(
    'openssl',
    [...request, 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert],
    {
      stdio: 'ignore',
    },
  );
  writeFileSync(both, readFileSync(key, 'utf8') + readFileSync(cert, 'utf8'));
  return { key, cert, both };
}
