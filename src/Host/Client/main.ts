// The entry of tandem.js: defines `window.Tandem`, and starts the runtime once the page is ready.
import { flush } from './binding';
import { drained, pathOf, sendBatch } from './calls';
import { assets, emit, ignore, settings } from './context';
import { request } from './http';
import { getIn } from './json';
import { lazyStatistics } from './lazy';
import { showMessages } from './messages';
import { load } from './modules';
import { components, find, mount, scan, watchPage } from './page';
import type { Reply, Runtime } from './tandem';
import { listen } from './triggers';

const runtime: Runtime = {
  mount,
  load,
  lazyStatistics,
  configure: changes => void Object.assign(settings, changes),
  getState: (id, path) => getIn(find(id).state, path),
  setState: (id, patch) => find(id).call({ patch }),
  refresh: id => find(id).refresh(),

  async execute(id, name, params, { fragments, optimistic } = {}) {
    const component = find(id);
    const flushing = flush(component);
    if (flushing) {
      await flushing.catch(ignore);
    }

    return component.call({ name, params, fragments }, { optimistic });
  },

  async batch(calls) {
    await Promise.allSettled(calls.map(({ id }) => flush(find(id)) ?? Promise.resolve()));
    await Promise.all(calls.map(({ id }) => drained(id)));
    const operations = calls.map(({ id, action, params }) => ({ component: id, name: action, params }));
    const replies = sendBatch(operations, true);

    // Each component handles its own part of the one reply as it would a call of its own.
    const handled = calls.map(({ id, action, params }, index) => {
      const receive = async (): Promise<Reply> => (await replies)[index] as Reply;
      return find(id).call({ name: action, params }, {}, receive);
    });
    return Promise.all(handled);
  },

  async unmount(id, { keep } = {}) {
    for (const { root } of [...components.values()].filter(component => component.id === id)) {
      root.removeAttribute('data-tandem');
      root.replaceChildren();
    }

    scan();
    if (!keep) {
      await request('DELETE', pathOf(id));
    }
  },
};

let hasStarted = false;

function start(): void {
  if (hasStarted) {
    return;
  }

  hasStarted = true;
  const stylesheet = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: `${assets}tandem.css` });
  document.head.prepend(stylesheet);
  emit(document, 'init');
  listen();
  showMessages();
  watchPage();
}

// A page may include this script twice.
if (!Object.hasOwn(window, 'Tandem')) {
  window.Tandem = runtime;

  // After the page's other deferred scripts, which may configure the runtime or listen for its events.
  if (document.readyState === 'complete') {
    setTimeout(start);
  } else {
    addEventListener('DOMContentLoaded', start);
    addEventListener('load', start);
  }
}
