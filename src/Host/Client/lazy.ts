// Loads the components that came without their view: a few at a time, by priority, and lazy ones only once in sight.
import type { Component } from './component';
import { sleep } from './context';
import { isClientError } from './http';
import type { LazyStatistics, Problem } from './tandem';

interface QueuedLoad {
  component: Component;
  done: () => void;
}

const maxConcurrentLoads = 3;
const maxAttempts = 4;

/** Lower goes first. Any other priority is 1. */
const rankByPriority: Record<string, number | undefined> = { high: 0, low: 2 };

/** How many grey bars each kind of skeleton has. */
const barsBySkeleton: Record<string, number | undefined> = {
  text: 3,
  card: 3,
  list: 4,
  table: 12,
  feed: 6,
  stats: 3,
  chart: 7,
  container: 1,
};

const queue: QueuedLoad[] = [];
const observers = new Map<Component, IntersectionObserver>();
const counts = { loading: 0, loaded: 0, failed: 0, retries: 0 };
let totalMs = 0;

export const lazyStatistics = (): LazyStatistics => ({
  ...counts,
  watching: observers.size,
  queued: queue.length,
  meanMs: totalMs / (counts.loaded || 1),
});

/** Resolves when the component has loaded or failed to. */
export function scheduleLoad(component: Component): Promise<void> {
  const { lazy, skeleton } = component.root.dataset;
  if (skeleton !== undefined) {
    component.root.append(createSkeleton(skeleton));
  }

  return new Promise(done => {
    const enqueue = (): void => {
      stopObserving(component);
      queue.push({ component, done });

      // Not at once, so that components which come into sight together are ranked together.
      setTimeout(startQueuedLoads);
    };
    if (lazy === undefined) {
      enqueue();
    } else {
      whenVisible(component, enqueue);
    }
  });
}

export function stopObserving(component: Component): void {
  observers.get(component)?.disconnect();
  observers.delete(component);
}

function createSkeleton(kind: string): HTMLElement {
  const skeleton = document.createElement('div');
  skeleton.className = `tandem-skeleton tandem-${kind || 'text'}`;
  skeleton.ariaHidden = 'true';
  skeleton.append(...Array.from({ length: barsBySkeleton[kind] ?? 3 }, () => document.createElement('i')));
  return skeleton;
}

function whenVisible(component: Component, onVisible: () => void): void {
  const threshold = Number(component.root.dataset.threshold ?? 0);
  const rootMargin = component.root.dataset.margin ?? '200px';
  const onChange = (entries: IntersectionObserverEntry[]): void => {
    if (entries.some(entry => entry.isIntersecting && entry.intersectionRatio >= threshold)) {
      onVisible();
    }
  };
  const observer = new IntersectionObserver(onChange, { threshold, rootMargin });
  observers.set(component, observer);
  observer.observe(component.root);
}

const rankOf = ({ component }: QueuedLoad): number => rankByPriority[component.root.dataset.lazy ?? 'high'] ?? 1;

function startQueuedLoads(): void {
  queue.sort((a, b) => rankOf(a) - rankOf(b));
  for (const { component, done } of queue.splice(0, maxConcurrentLoads - counts.loading)) {
    counts.loading++;
    void load(component).finally(() => {
      counts.loading--;
      done();
      startQueuedLoads();
    });
  }
}

async function load(component: Component): Promise<void> {
  const { root } = component;
  const started = performance.now();
  const problem = await fetchWithRetries(component);

  root.querySelector(':scope > .tandem-skeleton')?.remove();
  if (problem || 'failed' in root.dataset) {
    counts.failed++;
    showFailure(component, problem);
  } else {
    counts.loaded++;
    totalMs += performance.now() - started;
  }

  // A refused component's topic would be refused too. After any other failure, the stream brings the component back.
  const wasRefused = problem !== undefined && isClientError(problem.status);
  if (root.isConnected && !wasRefused) {
    component.start();
  }
}

/** Returns the last attempt's problem, if it had one. */
async function fetchWithRetries(component: Component): Promise<Problem | undefined> {
  let problem: Problem | undefined;
  for (let attempt = 0; attempt < maxAttempts && component.root.isConnected; attempt++) {
    if (attempt > 0) {
      counts.retries++;
    }

    await sleep(attempt * attempt * 200);
    try {
      await component.refresh(true);
      return undefined;
    } catch (failure) {
      problem = failure as Problem;
    }

    if (isClientError(problem.status)) {
      break;
    }
  }

  return problem;
}

function showFailure(component: Component, problem: Problem | undefined): void {
  const message = document.createElement('p');
  message.className = 'tandem-failure';
  message.role = 'status';
  message.textContent = problem?.message ?? 'This part could not be shown.';
  component.root.dataset.failed = '';
  component.root.append(message);
  if (problem) {
    component.emit('error', { problem });
  }
}
