// Loads the optional parts of the runtime when they are first needed.
import { pathOf } from './calls';
import { assets, emit, settings } from './context';
import { credentials, problemOf, request } from './http';
import { follow } from './stream';
import type { Modules } from './tandem';

const core = { settings, emit, request, credentials, problemOf, follow, pathOf };
const loaded = new Map<string, Promise<unknown>>();

/** What a module that is loaded on demand gets from the runtime. It imports nothing that has state. */
export type Core = typeof core;

let failures = 0;

export function load<Name extends keyof Modules>(name: Name): Promise<Modules[Name]> {
  const module = loaded.get(name) ?? importModule(name);
  loaded.set(name, module);
  return module as Promise<Modules[Name]>;
}

function importModule(name: string): Promise<unknown> {
  // A browser remembers that an import has failed, so the next try takes another URL.
  const query = failures > 0 ? `?try=${failures}` : '';
  return import(`${assets}${name}.js${query}`).then(
    (file: { default: (core: Core) => unknown }) => file.default(core),
    (failure: unknown) => {
      failures++;
      loaded.delete(name);
      throw failure;
    },
  );
}
