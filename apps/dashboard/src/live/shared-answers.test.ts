import { InputError } from '@octs/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { until } from '../../../../test/support/octs.ts';
import { SharedAnswers } from './shared-answers.ts';

function opened() {
  const shared = new SharedAnswers();
  onTestFinished(() => shared.close());
  return shared;
}

test('an answer is computed once for each stamp, and the old one serves meanwhile', async () => {
  const shared = opened();
  const finish = [];
  const compute = vi.fn(() => new Promise((resolve) => finish.push(resolve)));
  const get = async (stamp) => (await shared.get('key', stamp, compute))?.json.toString();
  const first = get('a');
  expect(await get('a')).toBeUndefined();
  finish[0](1);
  expect([await first, await get('a'), compute.mock.calls.length]).toEqual(['1', '1', 1]);

  await until(() => {
    void get('b');
    return finish.length === 2;
  });
  expect(await get('b')).toBe('1');
  finish[1](2);
  await until(async () => (await get('b')) === '2');
  expect(compute).toHaveBeenCalledTimes(2);
});

test('bad input is remembered, and an outage is tried again', async () => {
  const shared = opened();
  const bad = vi.fn().mockRejectedValue(new InputError('bad'));
  const away = vi.fn().mockRejectedValueOnce(new Error('away')).mockResolvedValue(1);
  await expect(shared.get('bad', 'a', bad)).rejects.toThrow('bad');
  await expect(shared.get('away', 'a', away)).rejects.toThrow('away');
  await until(() => shared.get('away', 'a', away).catch(() => false));
  await expect(shared.get('bad', 'a', bad)).rejects.toThrow('bad');
  expect(bad).toHaveBeenCalledOnce();
});

test('work that no page asks for any more is stopped', async () => {
  const aborted = new Promise((resolve) => {
    void opened().get(
      'key',
      'a',
      (signal) => new Promise(() => signal.addEventListener('abort', resolve)),
    );
  });
  expect((await aborted).target.aborted).toBe(true);
});
