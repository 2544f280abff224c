import { render, type VNode } from 'preact';
import { address, followLinks, param } from './address.ts';
import { Banner } from './farm/banner.tsx';
import { Messages } from './farm/messages.tsx';
import { warmUp } from './figures/use-drawing.ts';
import { health, isStoreAway, watchFarm } from './live/farm-state.ts';
import type { PAGE_PATHS } from './page-paths.ts';
import { CellPage } from './pages/cell.tsx';
import { ExperimentPage } from './pages/experiment.tsx';
import { ExperimentsPage } from './pages/experiments.tsx';
import { RunPage } from './pages/run.tsx';
import { WorkersPage } from './pages/workers.tsx';
import { Layout } from './parts/layout.tsx';

const PAGES: Readonly<Record<(typeof PAGE_PATHS)[number], () => VNode>> = {
  '/': ExperimentsPage,
  '/experiment': ExperimentPage,
  '/cell': CellPage,
  '/run': RunPage,
  '/workers': WorkersPage,
};

function Links(): VNode {
  const current = (path: string): 'page' | undefined =>
    address.value.path === path ? 'page' : undefined;
  return (
    <nav aria-label="Pages">
      <a href="/" aria-current={current('/')}>
        Experiments
      </a>
      <a href="/workers" aria-current={current('/workers')}>
        Workers
      </a>
      {health.value?.readOnly && <span class="badge">Read-only</span>}
    </nav>
  );
}

function App(): VNode {
  const { path } = address.value;
  const lacksName = path !== '/workers' && !param('name');
  const Page = lacksName ? ExperimentsPage : PAGES[path as keyof typeof PAGES];
  return (
    <div class={isStoreAway.value ? 'stale' : undefined}>
      <Layout links={<Links />} banner={<Banner />}>
        <Page key={`${param('name')} ${param('id')}`} />
      </Layout>
      <Messages />
    </div>
  );
}

watchFarm();
followLinks();
render(<App />, document.getElementById('app') as HTMLElement);
warmUp();
