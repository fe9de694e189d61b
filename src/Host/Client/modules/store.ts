import { getIn, parse, same, setIn, stringify } from '../json';
import type { Core } from '../modules';
import type { Json, Readable, Stop, Store, StoreAction, StoreOptions, Stores } from '../tandem';
import { DocumentLink } from './document-link';

/** What keeps a store in step with something outside it. */
interface Link {
  /** Told of each local change. */
  changed?(path: string, value: Json, before: Json, index: number): void;
  /** Told of each move through the history. Without it, a move counts as a change of the whole state. */
  travelled?(index: number): void;
  /** Runs from the first subscriber to the last. */
  watch?(): Stop;
}

function createStore(
  { state: initial = {}, reducers = {}, history: depth = 50 }: StoreOptions,
  link: Link,
): [Store, (state: Json) => void] {
  const listeners = new Set<() => void>();
  let middleware: Parameters<Store['use']>[0][] = [];
  let [states, index] = [[initial], 0];
  let unwatch: Stop | undefined;

  const current = (): Json => states[index] ?? null;
  const notify = (): void => [...listeners].forEach(listener => listeners.has(listener) && listener());

  function apply(action: StoreAction): void {
    const reduce =
      action.type === 'set' ? () => setIn(current(), action.path ?? '', action.value ?? null) : reducers[action.type];
    const next = reduce ? reduce(current(), action) : current();
    const before = current();
    if (!same(next, before)) {
      states = [...states.slice(0, index + 1), next].slice(-Math.max(1, depth));
      index = states.length - 1;
      const path = action.type === 'set' ? (action.path ?? '') : '';
      link.changed?.(path, getIn(next, path) ?? null, before, index);
      notify();
    }
  }

  function derived<T>(paths: string[], compute: (...values: (Json | undefined)[]) => T): Readable<T> {
    return {
      subscribe(run) {
        let last: (Json | undefined)[] | undefined;
        const listener = (): void => {
          const values = paths.map(path => getIn(current(), path));
          if (!last?.every((value, place) => same(value, values[place]))) {
            run(compute(...(last = values)));
          }
        };
        listeners.add(listener);
        unwatch ??= link.watch?.();
        listener();
        return () => {
          if (listeners.delete(listener) && listeners.size === 0) {
            unwatch?.();
            unwatch = undefined;
          }
        };
      },
    };
  }

  const store: Store = {
    derived,
    get: path => getIn(current(), path),
    set: (path, value) => store.dispatch({ type: 'set', path, value }),
    subscribe: (path, run) => store.readable(path).subscribe(run),
    dispatch: action =>
      middleware.reduceRight<(next: StoreAction) => void>(
        (next, step) => passed => step(passed, next, store),
        apply,
      )(action),
    history: () => ({ states: [...states], index }),
    undo: () => store.travel(index - 1),
    redo: () => store.travel(index + 1),
    readable: path => derived([path], value => value),
    writable: path => ({
      ...store.readable(path),
      set: value => store.set(path, value ?? null),
      update: change => store.set(path, change(store.get(path)) ?? null),
    }),
    use(step) {
      middleware = [...middleware, step];
      return () => (middleware = middleware.filter(other => other !== step));
    },
    travel(to) {
      if (to in states && to !== index) {
        const before = current();
        index = to;
        if (link.travelled) {
          link.travelled(index);
        } else {
          link.changed?.('', current(), before, index);
        }

        notify();
      }
    },
  };

  return [
    store,
    state => {
      states[index] = state;
      notify();
    },
  ];
}

function createLocal(options: StoreOptions = {}): Store {
  const { persist, sync } = options;
  const channel = sync ? new BroadcastChannel(`tandem store ${sync}`) : undefined;
  const storage = (): Storage => (persist?.storage === 'session' ? sessionStorage : localStorage);
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch {
      // Storage can be full, forbidden or garbled. The store then lives in memory.
      return undefined;
    }
  };
  const save = (): unknown =>
    persist &&
    attempt(() =>
      storage().setItem(persist.key, stringify(Object.fromEntries(persist.paths.map(path => [path, store.get(path)])))),
    );
  const saved = Object.entries(attempt(() => persist && parse(storage().getItem(persist.key) ?? '{}')) ?? {}) as [
    string,
    Json,
  ][];
  const state = saved
    .filter(([path]) => persist?.paths.includes(path))
    .reduce<Json>((whole, [path, value]) => setIn(whole, path, value), options.state ?? {});
  const [store, replace] = createStore(
    { ...options, state },
    {
      changed(path, value) {
        save();
        channel?.postMessage([path, value]);
      },
    },
  );
  channel?.addEventListener('message', ({ data: [path, value] }: MessageEvent<[string, Json]>) => {
    replace(setIn(store.get(), path, value));
    save();
  });
  return store;
}

function bindDocument(core: Core, key: string): Store {
  const link = new DocumentLink(core, key, state => replace(state));
  const [store, replace] = createStore({ state: null }, link);
  return store;
}

export default (core: Core): Stores => {
  const documents = new Map<string, Store>();
  return {
    create: createLocal,
    document(key) {
      const store = documents.get(key) ?? bindDocument(core, key);
      documents.set(key, store);
      return store;
    },
  };
};
