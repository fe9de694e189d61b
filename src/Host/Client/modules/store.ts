// Stores of state outside components: local ones, and those that are bound to a document.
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

/** Returns the store, and a function that replaces its state without a new entry in its history. */
function createStore(
  { state: initial = {}, reducers = {}, history: depth = 50 }: StoreOptions,
  link: Link,
): [Store, (state: Json) => void] {
  const listeners = new Set<() => void>();
  let middleware: Parameters<Store['use']>[0][] = [];
  let states = [initial];
  let index = 0;
  let unwatch: Stop | undefined;

  const current = (): Json => states[index] ?? null;

  function notify(): void {
    // A listener may remove another, which must then not be called.
    for (const listener of [...listeners]) {
      if (listeners.has(listener)) {
        listener();
      }
    }
  }

  function reduce(state: Json, action: StoreAction): Json {
    if (action.type === 'set') {
      return setIn(state, action.path ?? '', action.value ?? null);
    }

    const reducer = reducers[action.type];
    return reducer ? reducer(state, action) : state;
  }

  function apply(action: StoreAction): void {
    const next = reduce(current(), action);
    const before = current();
    if (same(next, before)) {
      return;
    }

    // A change after an undo drops what could have been redone.
    states = [...states.slice(0, index + 1), next].slice(-Math.max(1, depth));
    index = states.length - 1;
    const path = action.type === 'set' ? (action.path ?? '') : '';
    link.changed?.(path, getIn(next, path) ?? null, before, index);
    notify();
  }

  function derived<T>(paths: string[], compute: (...values: (Json | undefined)[]) => T): Readable<T> {
    return {
      subscribe(run) {
        let last: (Json | undefined)[] | undefined;
        const listener = (): void => {
          const values = paths.map(path => getIn(current(), path));
          const isUnchanged = last?.every((value, position) => same(value, values[position]));
          if (!isUnchanged) {
            last = values;
            run(compute(...values));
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
    dispatch(action) {
      type Dispatch = (action: StoreAction) => void;
      const pipeline = middleware.reduceRight<Dispatch>((next, step) => passed => step(passed, next, store), apply);
      return pipeline(action);
    },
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
      return () => {
        middleware = middleware.filter(other => other !== step);
      };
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

  function replace(state: Json): void {
    states[index] = state;
    notify();
  }

  return [store, replace];
}

type Persist = NonNullable<StoreOptions['persist']>;

const storageOf = (persist: Persist): Storage => (persist.storage === 'session' ? sessionStorage : localStorage);

function writeToStorage(persist: Persist, store: Store): void {
  try {
    const valuesByPath = Object.fromEntries(persist.paths.map(path => [path, store.get(path)]));
    storageOf(persist).setItem(persist.key, stringify(valuesByPath));
  } catch {
    // Storage can be full or forbidden. The store then lives in memory.
  }
}

function readFromStorage(persist: Persist): [string, Json][] {
  try {
    const valuesByPath = parse(storageOf(persist).getItem(persist.key) ?? '{}');
    const saved = Object.entries(valuesByPath ?? {}) as [string, Json][];
    return saved.filter(([path]) => persist.paths.includes(path));
  } catch {
    // Storage can be forbidden or garbled.
    return [];
  }
}

function createLocal(options: StoreOptions = {}): Store {
  const { persist, sync } = options;
  const channel = sync ? new BroadcastChannel(`tandem store ${sync}`) : undefined;
  const save = (): void => {
    if (persist) {
      writeToStorage(persist, store);
    }
  };

  let state: Json = options.state ?? {};
  for (const [path, value] of persist ? readFromStorage(persist) : []) {
    state = setIn(state, path, value);
  }

  const link: Link = {
    changed(path, value) {
      save();
      channel?.postMessage([path, value]);
    },
  };
  const [store, replace] = createStore({ ...options, state }, link);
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
