import { formatDuration, formatPercent, formatRate } from '@octs/core';
import { reasonsToWait, type Status, underWayTable } from '@octs/library';
import { type Child, h, note, table } from './dom.ts';
import { address, call } from './live.ts';

const MOST_UNDER_WAY = 20;

export function statusTable(statuses: readonly Status[], mode?: string): Child[] {
  const heads = [
    'Experiment',
    'Owner',
    'State',
    'Progress',
    'Runs',
    'Done',
    'Failed',
    'Evals/s',
    'Left',
    'Actions',
  ];
  const rows = statuses.map((status) => {
    const { name, owner, state, progress, total, done, failed, evaluationsPerSecond, secondsLeft } =
      status;
    const bar = h('progress', { value: String(progress), 'aria-label': `Progress of ${name}` });
    return [
      h('a', { href: address('/experiment', { name }) }, name),
      owner,
      state,
      h('span', { class: 'number' }, bar, formatPercent(progress)),
      total,
      done,
      failed,
      evaluationsPerSecond === undefined ? null : formatRate(evaluationsPerSecond),
      secondsLeft === undefined ? null : formatDuration(secondsLeft),
      h(
        'span',
        { class: 'row' },
        ...actionsFor(status, mode).map((action, slot) => button(name, action, slot)),
      ),
    ];
  });
  const notes = statuses.flatMap((status) =>
    reasonsToWait(status).map((reason) => note(`${status.name}: ${reason}.`)),
  );
  return [table('Experiments', heads, rows), ...notes, ...underWay(statuses)];
}

function underWay(statuses: readonly Status[]): Child[] {
  const { rows, more } = underWayTable(statuses, MOST_UNDER_WAY);
  if (rows.length === 0) return [];
  const heads = Object.keys(rows[0]).map((key) => key[0].toUpperCase() + key.slice(1));
  const cells = rows.map((row) => Object.values(row));
  return [h('h2', {}, 'Under way'), table('Runs under way', heads, cells), more && note(more)];
}

function actionsFor({ state, failed, running, workers }: Status, mode?: string): string[] {
  const retry = failed > 0 || state === 'cancelled' ? ['Retry'] : [];
  if (state === 'finished' || state === 'cancelled') return retry;
  const unattended = mode !== 'farm' && workers === undefined && running === 0;
  return [state === 'paused' || unattended ? 'Resume' : 'Pause', 'Cancel', ...retry];
}

function button(name: string, action: string, slot: number): HTMLElement {
  const element = h(
    'button',
    { type: 'button', 'data-key': `${slot} ${name}`, 'aria-label': `${action} ${name}` },
    action,
  );
  const send = (confirmed: boolean): Promise<unknown> =>
    call('/api/control', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ name, action: action.toLowerCase(), confirm: confirmed }),
    });
  element.addEventListener('click', () => {
    send(false)
      .catch((error) => {
        if (error.status !== 409) throw error;
        return confirm(`${error.message} ${action} it?`) && send(true);
      })
      .catch((error) => alert(error.message));
  });
  return element;
}
