// Loads components that came without their view: three at a time, by priority, and a lazy one only once it is in sight.
import type { Component } from './component';
import { sleep } from './context';
import type { LazyStatistics, Problem } from './tandem';

const ranks: Record<string, number | undefined> = { high: 0, low: 2 };
const bones: Record<string, number | undefined> = {
  text: 3,
  card: 3,
  list: 4,
  table: 12,
  feed: 6,
  stats: 3,
  chart: 7,
  container: 1,
};
const queue: { component: Component; done: () => void }[] = [];
const watched = new Map<Component, IntersectionObserver>();
const counts = { loading: 0, loaded: 0, failed: 0, retries: 0 };
let totalMs = 0;

export const lazyStatistics = (): LazyStatistics => ({
  ...counts,
  watching: watched.size,
  queued: queue.length,
  meanMs: totalMs / (counts.loaded || 1),
});

export function loadInTurn(component: Component): Promise<void> {
  const { root } = component;
  const { lazy, skeleton, threshold, margin } = root.dataset;
  if (skeleton !== undefined) {
    const holder = Object.assign(document.createElement('div'), {
      className: `tandem-skeleton tandem-${skeleton || 'text'}`,
      ariaHidden: 'true',
    });
    holder.append(...Array.from({ length: bones[skeleton] ?? 3 }, () => document.createElement('i')));
    root.append(holder);
  }

  return new Promise(done => {
    const ask = (): void => {
      forget(component);
      queue.push({ component, done });

      // Those that come into sight together are ranked together.
      setTimeout(next);
    };
    if (lazy === undefined) {
      return ask();
    }

    const least = Number(threshold ?? 0);
    const observer = new IntersectionObserver(
      entries => entries.some(entry => entry.isIntersecting && entry.intersectionRatio >= least) && ask(),
      { threshold: least, rootMargin: margin ?? '200px' },
    );
    watched.set(component, observer);
    observer.observe(root);
  });
}

export function forget(component: Component): void {
  watched.get(component)?.disconnect();
  watched.delete(component);
}

function next(): void {
  const rank = ({ component }: { component: Component }): number => ranks[component.root.dataset.lazy ?? 'high'] ?? 1;
  for (const { component, done } of queue.sort((a, b) => rank(a) - rank(b)).splice(0, 3 - counts.loading)) {
    counts.loading++;
    void load(component).finally(() => {
      counts.loading--;
      done();
      next();
    });
  }
}

async function load(component: Component): Promise<void> {
  const [{ root }, started] = [component, performance.now()];
  let problem: Problem | undefined;
  for (let attempt = 0; attempt < 4 && root.isConnected; attempt++) {
    counts.retries += attempt > 0 ? 1 : 0;
    await sleep(attempt * attempt * 200);
    problem = await component.refresh(true).then(
      () => undefined,
      (failure: unknown) => failure as Problem,
    );
    if (!problem || (problem.status >= 400 && problem.status < 500)) {
      break;
    }
  }

  root.querySelector(':scope > .tandem-skeleton')?.remove();
  if (problem || 'failed' in root.dataset) {
    counts.failed++;
    root.dataset.failed = '';
    root.append(
      Object.assign(document.createElement('p'), {
        className: 'tandem-failure',
        role: 'status',
        textContent: problem?.message ?? 'This part could not be shown.',
      }),
    );
    if (problem) {
      component.emit('error', { problem });
    }
  } else {
    counts.loaded++;
    totalMs += performance.now() - started;
  }

  // One that was refused would have the stream refused for all. After any other failure, the stream brings it back.
  if (root.isConnected && !(problem && problem.status >= 400 && problem.status < 500)) {
    component.start();
  }
}
