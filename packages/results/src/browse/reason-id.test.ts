import { expect, test } from 'vitest';
import { ReasonIds } from './reason-id.ts';

const idOf = (reason, cause = 'error') => new ReasonIds().of({ cause, reason });
const EXIT = '"python3 f.py" ended with exit code 1.';

test.for([
  ['f.js:3: no good\nat the point 0110', 'f.js:3: no good\nat the point 10010011101'],
  ['s.js:9: stuck\nafter the point 01', 's.js:9: stuck\nafter the point 1111'],
  ['seed 3 diverged at evaluation 1,200.', 'seed 41 diverged at evaluation 7.'],
  ['the loss is 3.', 'the loss is -1.23456789012e-7.'],
  ['relative error 0.5 after 12ms', 'relative error 12.25 after 3ms'],
  ['bad point [0, 1]', 'bad point [1, 1, 0, 0, 1]'],
  ['bad point [0. 1.]', 'bad point [ 1.  1.  0.\n  0.  1.]'],
  [`printed "0101"`, `printed "${'01'.repeat(38)}..."`],
  ['rls on onemax, dim 8 broke', 'ea:rate=2/d on labs, dim 30 broke'],
  ['pid 4411 at 0x7f3a, 2026-01-01T10:00:00.123Z', 'pid 97 at 0x55aa10, 2026-03-04T01:02:03Z'],
  ['cannot open /tmp/octs-Ab3xYz/octs-code-qWe1rT/a', 'cannot open /tmp/octs-zzTop9/octs-code-k/a'],
  ['cannot open /scratch/tmpab_x9qzk/a', 'cannot open /scratch/tmp0o1pqrst/a'],
  ['job 123e4567-e89b-12d3-a456-426614174000', 'job 9b2f0c11-aaaa-4bbb-8ccc-0123456789ab'],
  [`${EXIT}\nstep 1\nValueError: no`, `${EXIT}\nstep 7\nstep 8\nstep 9\nValueError: no`],
  [`${EXIT}\nTraceback (most recent`, `${EXIT}\nloading\nstep 1\nTraceback (most recent`],
])('one reason: %j and %j', ([a, b]) => {
  expect(idOf(a)).toBe(idOf(b));
});

test.for([
  ['f.js:3: no good', 'f.js:3: no licence'],
  ['f.js:3: no good', 'f.js:8: no good'],
  ['trap.js:3: no good', 'labs.js:3: no good'],
  ['f1.js:3: no good', 'f2.js:3: no good'],
  [EXIT, EXIT.replace('code 1', 'code 2')],
  ['it ended with exit code 3221225477.', 'it ended with exit code 3221225725.'],
  ['its process ended with SIGKILL', 'its process ended with SIGSEGV'],
  ['its thread ended: worker exited with code: 4', 'its thread ended: worker exited with code: 5'],
  ['it got HTTP 503', 'it got HTTP 404'],
  ['it gave NaN', 'it gave Infinity'],
  [`${EXIT}\nValueError: no`, `${EXIT}\nKeyError: 'no'`],
  ["cannot open 'data/a.csv'", "cannot open 'data/b.csv'"],
])('two reasons: %j and %j', ([a, b]) => {
  expect(idOf(a)).not.toBe(idOf(b));
});

test('an id is short, and depends on the cause', () => {
  expect(idOf('it ended')).toMatch(/^[\da-f]{10}$/);
  expect(idOf('it ended', 'crash')).not.toBe(idOf('it ended'));
});
