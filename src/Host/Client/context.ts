import type { Settings } from './tandem';

const script = (document.currentScript ??
  document.querySelector('script[src*="/_tandem/tandem.js"]')) as HTMLScriptElement | null;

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

export function emit(target: Node | undefined, name: string, detail: object = {}): void {
  (target?.isConnected ? target : document).dispatchEvent(
    new CustomEvent(`livecomponent:${name}`, { bubbles: true, detail }),
  );
}

export const sleep = (ms: number): Promise<void> => new Promise(resolve => setTimeout(resolve, ms));

export const randomId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), part => part.toString(36)).join('');

export function millisecondsIn(text: string | undefined): number | undefined {
  const [, amount, unit] = /^\s*([\d.]+)\s*(ms|s|m)\s*$/.exec(text ?? '') ?? [];
  return amount ? Number(amount) * (unit === 'm' ? 60_000 : unit === 's' ? 1000 : 1) : undefined;
}

export const ignore = (): undefined => undefined;
