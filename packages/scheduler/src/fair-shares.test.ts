import { expect, test } from 'vitest';
import { FairShares } from './fair-shares.ts';
import { jobPriority } from './jobs.ts';

const queue = (id, owner, changes) => ({
  id,
  owner,
  priority: jobPriority(0, 1),
  threads: 0,
  ...changes,
});

/** Plays one worker until `end`. Each owner's jobs take `seconds`, and wait from `from` on. */
function threadTime(threads, owners, end) {
  const shares = new FairShares();
  const time = Object.fromEntries(owners.map(({ owner }) => [owner, 0]));
  const jobs = [];
  for (let now = 0; now < end; ) {
    while (jobs.length < threads) {
      const queues = owners
        .filter(({ from = 0 }) => from <= now)
        .map((one) => ({
          ...queue(one.owner, one.owner, one),
          threads: jobs.filter(({ owner }) => owner === one.owner).length,
        }));
      const chosen = shares.choose(queues);
      jobs.push({ ...chosen, endsAt: now + chosen.seconds });
    }
    const { owner, seconds, endsAt } = jobs.sort((a, b) => a.endsAt - b.endsAt).shift();
    shares.charge(owner, seconds);
    time[owner] += seconds;
    now = endsAt;
  }
  return time;
}

test.for([1, 2, 3, 4, 7])('%i threads are shared by time, whatever jobs take', (threads) => {
  const owners = [
    { owner: 'ann', seconds: 60, priority: jobPriority(0, 1e6) },
    { owner: 'bob', seconds: 0.5 },
    { owner: 'cat', seconds: 7 },
  ];
  for (const seconds of Object.values(threadTime(threads, owners, 6000)))
    expect(seconds / (6000 * threads)).toBeCloseTo(1 / 3, 1.5);
});

test('nobody saves up time by coming late', () => {
  const owners = [
    { owner: 'ann', seconds: 1 },
    { owner: 'bob', seconds: 1, from: 1000 },
  ];
  expect(Math.abs(threadTime(1, owners, 1100).bob - 50)).toBeLessThanOrEqual(1);
});

test("priority comes before shares, and size only among an owner's own", () => {
  const choose = (...queues) => new FairShares().choose(queues)?.id;
  const large = { priority: jobPriority(0, 1e6) };
  const urgent = { priority: jobPriority(1, 1e6), threads: 9 };
  expect(choose(queue('a', 'ann'), queue('b', 'bob', urgent))).toBe('b');
  expect(choose(queue('a', 'ann', { threads: 1 }), queue('b', 'bob', large))).toBe('b');
  expect(choose(queue('a', 'ann', large), queue('b', 'ann', { threads: 5 }))).toBe('b');
  const elsewhere = { priority: Infinity, threads: 2 };
  expect(
    choose(queue('a', 'ann'), queue('gpu', 'ann', elsewhere), queue('b', 'bob', { threads: 1 })),
  ).toBe('b');
  expect(choose(queue('gpu', 'ann', elsewhere))).toBeUndefined();
});

test("an owner's equal queues take turns", () => {
  const shares = new FairShares();
  const queues = ['b', 'c', 'a'].map((id) => queue(id, 'ann'));
  expect([1, 2, 3, 4].map(() => shares.choose(queues).id)).toEqual(['a', 'b', 'c', 'a']);
});
