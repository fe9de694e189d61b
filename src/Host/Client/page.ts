// Finds the components and polls on the page, as they come and go.
import { Component } from './component';
import { ignore } from './context';
import { request } from './http';
import { asText, getIn } from './json';
import { scheduleLoad, stopObserving } from './lazy';
import { follow } from './stream';
import type { Json, Stop } from './tandem';
import { setText } from './view';

export const components = new Map<Element, Component>();
const loads = new WeakMap<Element, Promise<void>>();
const polls = new Map<HTMLElement, { id: string; stop: Stop }>();

/** A component that is not on the page gets a detached element, so that it can still be called. */
export const find = (id: string): Component =>
  [...components.values()].find(component => component.id === id) ?? new Component(document.createElement('div'), id);

export function watchPage(): void {
  scan();
  new MutationObserver(scan).observe(document.documentElement, {
    childList: true,
    subtree: true,
    attributeFilter: ['data-tandem', 'data-poll'],
  });
  document.addEventListener('visibilitychange', () => components.forEach(component => component.catchUp()));
}

export async function mount(element: HTMLElement, id: string): Promise<void> {
  element.dataset.tandem = id;
  scan();
  await loads.get(element);
}

/** Brings the runtime's lists in step with the page. */
export function scan(): void {
  stopRemovedComponents();
  stopRemovedPolls();
  for (const root of document.querySelectorAll<HTMLElement>('[data-tandem]')) {
    if (!components.has(root)) {
      addComponent(root);
    }
  }

  for (const element of document.querySelectorAll<HTMLElement>('[data-poll]')) {
    if (!polls.has(element)) {
      addPoll(element, element.dataset.poll ?? '');
    }
  }
}

function stopRemovedComponents(): void {
  for (const [root, component] of components) {
    if (root.isConnected && component.root.dataset.tandem === component.id) {
      continue;
    }

    // The element now stands for another component, which must not start from this one's state.
    if (root.isConnected) {
      root.removeAttribute('data-state');
      root.removeAttribute('data-version');
    }

    components.delete(root);
    stopObserving(component);
    component.stop();
  }
}

function stopRemovedPolls(): void {
  for (const [element, { id, stop }] of polls) {
    if (!element.isConnected || element.dataset.poll !== id) {
      polls.delete(element);
      stop();
    }
  }
}

function addComponent(root: HTMLElement): void {
  const component = new Component(root, root.dataset.tandem ?? '');
  components.set(root, component);
  if (component.state === undefined) {
    loads.set(root, scheduleLoad(component));
  } else {
    component.start();
  }
}

function addPoll(element: HTMLElement, id: string): void {
  // Counts frames and fetches, so that a slow reply does not replace a newer value.
  let updates = 0;
  const show = (value: Json | undefined): void => setText(element, asText(getIn(value, element.dataset.path)));
  const stop = follow({
    topic: `poll:${id}`,
    onFrame: frame => {
      updates++;
      show(frame.value);
    },
    fetch: () => {
      updates++;
      const thisUpdate = updates;
      request<Json>('GET', `/poll/${encodeURIComponent(id)}`, { noRetry: true }).then(value => {
        if (updates === thisUpdate) {
          show(value);
        }
      }, ignore);
    },
  });
  polls.set(element, { id, stop });
}
