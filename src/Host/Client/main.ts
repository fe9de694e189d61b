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
    const sent = sendBatch(
      calls.map(({ id, action, params }) => ({ component: id, name: action, params })),
      true,
    );
    return Promise.all(
      calls.map(({ id, action, params }, index) =>
        find(id).call({ name: action, params }, {}, async () => (await sent)[index] as Reply),
      ),
    );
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

function start(): void {
  document.head.prepend(
    Object.assign(document.createElement('link'), { rel: 'stylesheet', href: `${assets}tandem.css` }),
  );
  emit(document, 'init');
  listen();
  showMessages();
  watchPage();
}

if (!Object.hasOwn(window, 'Tandem')) {
  window.Tandem = runtime;

  // After the page's other deferred scripts, which may configure it or listen for its events.
  if (document.readyState === 'complete') {
    setTimeout(start);
  } else {
    let hasStarted = false;
    for (const type of ['DOMContentLoaded', 'load']) {
      addEventListener(type, () => hasStarted || ((hasStarted = true), start()));
    }
  }
}
