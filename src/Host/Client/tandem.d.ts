// The browser runtime's API. /_tandem/tandem.js sets `window.Tandem`.

/** A whole number past 2^53 is a bigint, so that no id is rounded. */
export type Json = null | boolean | number | bigint | string | Json[] | { [name: string]: Json };
export type Values = Record<string, Json>;
export type Stop = () => void;
export type FieldErrors = Record<string, string[]>;

/** What a failed call rejects with. Status 0 means that the server was not reached. */
export interface Problem {
  status: number;
  code: string;
  message: string;
  detail?: string;
  errors?: FieldErrors;
  /** In seconds. */
  retryAfter?: number;
}

export interface Reply {
  id: string;
  version: number;
  state: Json;
  result?: Json;
  events?: { name: string; data: Json }[];
  html?: string;
  fragments?: Record<string, string>;
  redirect?: string;
  /** The state is committed, but its view failed. */
  renderError?: Problem;
}

export interface Optimistic {
  op: 'toggle' | 'increment' | 'decrement' | 'set';
  path: string;
  value?: Json;
}

export interface CallOptions {
  fragments?: string[];
  optimistic?: Optimistic;
}

/** Times are in milliseconds. */
export interface Settings {
  /** Where the server is. The default is where the script came from. */
  base: string;
  /** A bearer token, instead of cookies. */
  token?: string;
  batchWindow: number;
  batchSize: number;
  debounce: number;
  /** How long a request is repeated while the browser is online. */
  retryFor: number;
  /** How often values are fetched while the stream is down. */
  pollEvery: number;
  /** Whether a failure that belongs to no field is shown as a toast. */
  toastErrors: boolean;
}

export interface LazyStatistics {
  watching: number;
  queued: number;
  loading: number;
  loaded: number;
  failed: number;
  retries: number;
  meanMs: number;
}

export interface Toast {
  text: string;
  kind?: 'info' | 'success' | 'warning' | 'error';
  corner?: 'topLeft' | 'topRight' | 'bottomLeft' | 'bottomRight';
  /** In milliseconds. */
  duration?: number;
}

export interface Dialog {
  title: string;
  text?: string | null;
  kind?: 'modal' | 'alert' | 'confirm';
  /** The label of the button that agrees. */
  ok?: string | null;
  cancel?: string | null;
  /** The id of a component to show in it. */
  component?: string | null;
}

export interface Ui {
  toast(toast: Toast): void;
  tooltip(target: Element, text: string): Stop;
  /** Resolves when it closes, with whether the user agreed. */
  dialog(dialog: Dialog): Promise<boolean>;
}

export interface Uploads {
  /** Resolves with the URL to pass to an action. */
  upload(component: string, file: File, onProgress?: (sent: number, total: number) => void): Promise<string>;
}

/** Svelte's store contract. */
export interface Readable<T> {
  subscribe(run: (value: T) => void): Stop;
}

export interface Writable<T> extends Readable<T> {
  set(value: T): void;
  update(change: (value: T) => T): void;
}

export interface StoreAction {
  type: string;
  path?: string;
  value?: Json;
}

export interface StoreOptions {
  state?: Json;
  /** By type. Each returns the new state. `set` is built in. */
  reducers?: Record<string, (state: Json, action: StoreAction) => Json>;
  /** How many states are kept for time travel. The default is 50. */
  history?: number;
  persist?: { key: string; paths: string[]; storage?: 'local' | 'session' };
  /** Stores with this name keep in step across tabs. */
  sync?: string;
}

/** A path is dotted, and the empty one is the whole state. */
export interface Store {
  get(path?: string): Json | undefined;
  set(path: string, value: Json): void;
  /** Calls back at once, and on each change of the path's value. */
  subscribe(path: string, run: (value: Json | undefined) => void): Stop;
  dispatch(action: StoreAction): void;
  use(middleware: (action: StoreAction, next: (action: StoreAction) => void, store: Store) => void): Stop;
  history(): { states: Json[]; index: number };
  travel(index: number): void;
  undo(): void;
  redo(): void;
  writable(path: string): Writable<Json | undefined>;
  readable(path: string): Readable<Json | undefined>;
  derived<T>(paths: string[], compute: (...values: (Json | undefined)[]) => T): Readable<T>;
}

export interface Stores {
  create(options?: StoreOptions): Store;
  /**
   * The one store of a server document. It follows the document while it has subscribers, and writes through.
   * Its `undo`, `redo` and `travel` move only its own changes. One that others have overwritten is left, with an `error` event.
   */
  document(key: string): Store;
}

export interface BusEvent {
  name: string;
  data?: Json;
}

export type BusHandler = (event: BusEvent) => void;

export interface BusOptions {
  /** Higher goes first. */
  priority?: number;
  filter?: (event: BusEvent) => boolean;
}

/** It hears what components raise or broadcast, and the server's events that it follows. In a pattern, `*` matches any run. */
export interface Bus {
  on(pattern: string, handler: BusHandler, options?: BusOptions): Stop;
  once(pattern: string, handler: BusHandler, options?: BusOptions): Stop;
  off(pattern: string, handler?: BusHandler): void;
  emit(name: string, data?: Json): void;
  use(middleware: (event: BusEvent, next: BusHandler) => void): Stop;
  /** Of the last 100 events. */
  history(pattern?: string): BusEvent[];
  follow(pattern: string): Stop;
}

export type Rule = string | { rule: string; options?: Values; message?: string };
export type Schema = Record<string, Rule | Rule[]>;

export interface Forms {
  validate(schema: Schema, data: Json): FieldErrors;
  /** The rules of a form's attributes, and those in its `data-validate`. */
  schemaOf(form: HTMLFormElement): Schema;
  addRule(name: string, isValid: (value: Json, data: Json) => boolean, message: string): void;
}

export interface Modules {
  ui: Ui;
  uploads: Uploads;
  store: Stores;
  bus: Bus;
  forms: Forms;
}

export interface Runtime {
  configure(settings: Partial<Settings>): void;
  /** Makes an element a component. One with `data-tandem` is mounted by itself. */
  mount(element: HTMLElement, id: string): Promise<void>;
  /** Takes the component off the page, and deletes its instance unless `keep` is set. */
  unmount(id: string, options?: { keep?: boolean }): Promise<void>;
  execute(id: string, action: string, params?: Values, options?: CallOptions): Promise<Reply>;
  /** Runs actions in one commit. */
  batch(calls: { id: string; action: string; params?: Values }[]): Promise<Reply[]>;
  getState(id: string, path?: string): Json | undefined;
  /** Patches bindable properties. */
  setState(id: string, values: Values): Promise<Reply>;
  refresh(id: string): Promise<void>;
  lazyStatistics(): LazyStatistics;
  load<Name extends keyof Modules>(name: Name): Promise<Modules[Name]>;
}

declare global {
  interface Window {
    Tandem: Runtime;
  }
}
