import { counted, formatCount, formatRate, total } from '@octs/core';
import type { Panel } from '@octs/report';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { hrefTo } from '../address.ts';
import { Loaded } from '../farm/loaded.tsx';
import { UnderWay } from '../farm/under-way.tsx';
import { Waiting } from '../farm/waiting.tsx';
import { PanelView } from '../figures/panel.tsx';
import { currentView } from '../figures/view.ts';
import { experiments, health, isRedisAway, isStoreAway, now } from '../live/farm-state.ts';
import type { Output } from '../live/request.ts';
import { useAnswer } from '../live/use-answer.ts';
import { Title } from '../parts/layout.tsx';
import { ago, shownTime } from '../parts/numbers.ts';
import { DataTable } from '../parts/table.tsx';

type Activity = Output<'GET /api/activity'>;

/** In seconds. Answers come each second, so a smaller age is no news. */
const FRESH = 3;

export function WorkersPage(): VNode {
  const answer = useAnswer('GET /api/activity', {});
  const isEmbedded = health.value?.mode === 'embedded';
  const isKnown = !isRedisAway.value && !isStoreAway.value;
  const since = (now.value - (answer.receivedAt ?? now.value)) / 1000;
  const age = isKnown && since < FRESH ? 0 : Math.max(0, since);
  return (
    <>
      <Title text="Workers" />
      {isRedisAway.value && !answer.data ? (
        <p class="small">They show once the outage is over.</p>
      ) : (
        <Loaded answer={answer}>
          {({ workers, lost, throughput }) => (
            <div class={age > 0 ? 'stale' : undefined}>
              <p>
                {age > 0 && <strong>As of {ago(age)}: </strong>}
                {summaryOf(workers, isEmbedded)}
              </p>
              <Throughput points={throughput} />
              {workers.length > 0 && <Workers workers={workers} age={age} />}
              {lost.length > 0 && <Lost lost={lost} age={age} />}
            </div>
          )}
        </Loaded>
      )}
      <Waiting experiments={experiments.value ?? []} />
      <UnderWay experiments={experiments.value ?? []} />
      {health.value && !isEmbedded && isKnown && (
        <p>
          <a href="/queues">The raw queue, in Bull Board</a>
        </p>
      )}
    </>
  );
}

function summaryOf(workers: Activity['workers'], isEmbedded: boolean): string {
  if (workers.length === 0) {
    return isEmbedded
      ? 'No process is computing. In embedded mode, each octs run is its own worker.'
      : 'No worker is connected. Start one with octs worker.';
  }
  const [busy, threads, rate] = (['busy', 'threads', 'evaluationsPerSecond'] as const).map((key) =>
    total(workers.map((worker) => worker[key])),
  );
  return `${counted(workers.length, 'worker')}, with ${formatCount(busy)} of ${counted(threads, 'thread')} busy, at ${formatRate(rate)} evaluations a second.`;
}

function Throughput({ points }: { readonly points: Activity['throughput'] }): VNode {
  const panels = useMemo(() => {
    const minutes = Math.max(1, (points[0]?.secondsAgo ?? 0) / 60);
    const panel = (title: string, key: 'evaluationsPerSecond' | 'busy'): Panel => ({
      title,
      x: { title: 'Minutes from now', range: [-minutes, 0] },
      y: { title, range: [0, 1.08 * Math.max(1, ...points.map((point) => point[key]))] },
      series: [
        {
          label: title,
          style: { colour: 'blue', bold: true },
          points: points.map((point) => ({
            x: Number((-point.secondsAgo / 60).toFixed(2)),
            y: point[key],
          })),
        },
      ],
    });
    return [panel('Evaluations a second', 'evaluationsPerSecond'), panel('Busy threads', 'busy')];
  }, [points]);
  return (
    <figure aria-label="Throughput">
      <div class="panels" data-count="2">
        {panels.map((panel) => (
          <PanelView key={panel.title} panel={panel} view={currentView()} />
        ))}
      </div>
    </figure>
  );
}

function Workers({ workers, age }: { workers: Activity['workers']; age: number }): VNode {
  const rows = workers.map((one, at) => ({
    at,
    worker: `${one.host}:${one.pid}`,
    load: one.busy / one.threads,
    rate: one.evaluationsPerSecond,
    silent: one.silentSeconds + age,
    offers: one.permissions.join(' ') || null,
    version: one.version,
  }));
  return (
    <DataTable
      label="Workers"
      columns={[
        { key: 'worker', title: 'Worker' },
        { key: 'load', title: 'Busy threads', align: 'left' },
        { key: 'rate', title: 'Evals/s' },
        { key: 'silent', title: 'Heartbeat' },
        { key: 'offers', title: 'Offers' },
        { key: 'version', title: 'Version' },
        { key: 'tasks', title: 'Running' },
      ]}
      rows={rows}
      keyOf={({ worker }) => worker}
      unsorted={['tasks']}
      show={{
        load: ({ at, load }) => (
          <span class="progress">
            <span class="bar">
              <span class="ranked" style={{ width: `${100 * load}%` }} />
            </span>
            {`${workers[at].busy} of ${workers[at].threads}`}
          </span>
        ),
        rate: ({ rate }) => formatRate(rate),
        silent: ({ silent }) => ago(silent),
        tasks: ({ at }) => <Tasks tasks={workers[at].tasks} />,
      }}
    />
  );
}

function Tasks({ tasks }: { readonly tasks: Activity['workers'][number]['tasks'] }): VNode {
  return tasks.length === 0 ? (
    <>nothing</>
  ) : (
    <ul class="plain">
      {tasks.map(({ experiment, cell, solver, problem, dim, threads }) => (
        <li key={`${experiment} ${cell}`}>
          {counted(threads, 'thread')}:{' '}
          <a
            href={hrefTo('/cell', { name: experiment, cell })}
          >{`${solver} on ${problem}, d = ${dim}`}</a>{' '}
          of {experiment}
        </li>
      ))}
    </ul>
  );
}

function Lost({ lost, age }: { lost: Activity['lost']; age: number }): VNode {
  const rows = lost.map(({ host, pid, threads, experiments: names, lostAt, secondsAgo }) => ({
    worker: `${host}:${pid}`,
    lostAt,
    secondsAgo,
    threads,
    experiments: names.join(', ') || null,
  }));
  return (
    <>
      <h2>Lost workers</h2>
      <p class="small">
        They fell silent without being stopped. The runs that they held are computed again.
      </p>
      <DataTable
        label="Lost workers"
        id="lost"
        columns={[
          { key: 'worker', title: 'Worker' },
          { key: 'secondsAgo', title: 'Lost', align: 'left' },
          { key: 'threads', title: 'Threads' },
          { key: 'experiments', title: 'Was running' },
        ]}
        rows={rows}
        keyOf={({ worker, lostAt }) => `${worker} ${lostAt}`}
        show={{
          secondsAgo: ({ lostAt, secondsAgo }) =>
            `${ago(secondsAgo + age)}, on ${shownTime(lostAt)}`,
        }}
      />
    </>
  );
}
