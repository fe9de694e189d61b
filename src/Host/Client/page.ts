// Finds the components and polls on the page, as they come and go.
import { Component } from './component';
import { ignore } from './context';
import { request } from './http';
import { asText, getIn } from './json';
import { forget, loadInTurn } from './lazy';
import { follow } from './stream';
import type { Json, Stop } from './tandem';
import { setText } from './view';

export const components = new Map<Element, Component>();
const loads = new WeakMap<Element, Promise<void>>();
const polls = new Map<HTMLElement, { id: string; stop: Stop }>();

/** One that is not on the page can be called all the same. */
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

export function scan(): void {
  for (const [root, component] of components) {
    if (!root.isConnected || component.root.dataset.tandem !== component.id) {
      if (root.isConnected) {
        ['data-state', 'data-version'].forEach(name => root.removeAttribute(name));
      }

      components.delete(root);
      forget(component);
      component.stop();
    }
  }

  for (const [element, { id, stop }] of polls) {
    if (!element.isConnected || element.dataset.poll !== id) {
      polls.delete(element);
      stop();
    }
  }

  document.querySelectorAll<HTMLElement>('[data-tandem]').forEach(root => components.has(root) || add(root));
  document
    .querySelectorAll<HTMLElement>('[data-poll]')
    .forEach(element => polls.has(element) || addPoll(element, element.dataset.poll ?? ''));
}

function add(root: HTMLElement): void {
  const component = new Component(root, root.dataset.tandem ?? '');
  components.set(root, component);
  if (component.state === undefined) {
    loads.set(root, loadInTurn(component));
  } else {
    component.start();
  }
}

function addPoll(element: HTMLElement, id: string): void {
  let frames = 0;
  const show = (value: Json | undefined): void => setText(element, asText(getIn(value, element.dataset.path)));
  const stop = follow({
    topic: `poll:${id}`,
    onFrame: frame => {
      frames++;
      show(frame.value);
    },
    fetch: () => {
      const before = ++frames;
      request<Json>('GET', `/poll/${encodeURIComponent(id)}`, { once: true }).then(
        value => frames === before && show(value),
        ignore,
      );
    },
  });
  polls.set(element, { id, stop });
}
