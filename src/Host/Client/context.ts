// The runtime's settings, and the small helpers that every part uses.
import type { Settings } from './tandem';

const script = (document.currentScript ??
  document.querySelector('script[src*="/_tandem/tandem.js"]')) as HTMLScriptElement | null;

/** The URL of the folder that this script came from, which also holds the modules and the stylesheet. */
export const assets = new URL('.', script?.src ?? new URL('/_tandem/', location.href)).href;

export const settings: Settings = {
  base: assets.slice(0, -'/_tandem/'.length),
  batchWindow: 50,
  batchSize: 10,
  debounce: 250,
  retryFor: 60_000,
  pollEvery: 3000,
  toastErrors: true,
};

const millisecondsPerUnit: Record<string, number | undefined> = { ms: 1, s: 1000, m: 60_000 };

/** Raises a `livecomponent:` event. One from an element that has left the page is raised on the document. */
export function emit(target: Node | undefined, name: string, detail: object = {}): void {
  const source = target?.isConnected ? target : document;
  source.dispatchEvent(new CustomEvent(`livecomponent:${name}`, { bubbles: true, detail }));
}

export const sleep = (ms: number): Promise<void> => new Promise(resolve => setTimeout(resolve, ms));

export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), part => part.toString(36)).join('');

/** Reads a duration such as `250ms`, `2s` or `1m`. */
export function millisecondsIn(text: string | undefined): number | undefined {
  const [, amount, unit = ''] = /^\s*([\d.]+)\s*(ms|s|m)\s*$/.exec(text ?? '') ?? [];
  return amount ? Number(amount) * (millisecondsPerUnit[unit] ?? 1) : undefined;
}

export const ignore = (): undefined => undefined;
