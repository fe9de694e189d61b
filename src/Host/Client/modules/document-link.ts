import { setIn } from '../json';
import type { Core } from '../modules';
import type { Json, Problem, Stop } from '../tandem';
import { emptyLike, narrow, rebase, type Value } from './rebase';

/** A version of the document, as a write, the stream or its history gives it. */
interface Snapshot {
  version?: Json;
  value?: Json;
  deleted?: Json;
}

/** One write of this store. Until the server has answered, `before` and `after` are what the page showed. */
interface Change {
  path: string;
  value: Json;
  before: Value;
  after: Value;
  /** It is unknown if what the write replaced could not be read, or the reply to an undo was lost. */
  state: 'applied' | 'undone' | 'failed' | 'unknown';
}

type Direction = 'undone' | 'applied';

const mostAttempts = 8;

function refusal(detail: string): Error & Problem {
  return Object.assign(new Error(detail), { status: 409, code: 'STATE002', detail });
}

function segmentsOf(path: string): string[] {
  if (path.startsWith('/')) {
    return path
      .split('/')
      .slice(1)
      .map(name => name.replaceAll('~1', '/').replaceAll('~0', '~'));
  }

  return path.split('.').filter(Boolean);
}

// A topic's last # starts a path, so a key that contains one needs an empty path after it.
function topicOf(key: string): string {
  return key.includes('#') ? `state:${key}#` : `state:${key}`;
}

function endsOf(change: Change, direction: Direction): [Value, Value] {
  return direction === 'undone' ? [change.after, change.before] : [change.before, change.after];
}

/** Keeps a store in step with a server document. Writes leave one after another and show at once. */
export class DocumentLink {
  private readonly url: string;
  /** What each write that has not been answered does to the state that is shown. */
  private readonly previews: ((state: Json) => Json)[] = [];
  /** The change at index i leads from the store's state i to its next. */
  private changes: Change[] = [];
  private index = 0;
  private confirmed: Json = null;
  private version = 0;
  private sending = Promise.resolve();

  constructor(
    private readonly core: Core,
    private readonly key: string,
    private readonly show: (state: Json) => void,
  ) {
    this.url = `/api/state/${encodeURIComponent(key)}`;
  }

  watch(): Stop {
    return this.core.follow({
      topic: topicOf(this.key),
      onFrame: frame => this.accept(frame),
      fetch: () =>
        void this.history(1, true).then(
          ([latest]) => this.accept(latest),
          () => undefined,
        ),
    });
  }

  changed(path: string, value: Json, before: Json, index: number): void {
    const change: Change = { path, value, before, after: setIn(before, path, value), state: 'applied' };
    this.changes = [...this.changes.slice(0, this.index), change].slice(-index);
    this.index = index;
    this.enqueue(
      state => setIn(state, path, value),
      () => this.write(change),
    );
  }

  travelled(index: number): void {
    const isUndo = index < this.index;
    const direction = isUndo ? 'undone' : 'applied';
    while (this.index !== index) {
      const position = isUndo ? this.index - 1 : this.index;
      this.index += isUndo ? -1 : 1;
      const change = this.changes[position];
      const passed = isUndo ? this.changes.slice(position + 1) : this.changes.slice(0, position);
      if (change) {
        this.enqueueMove(change, direction, passed);
      }
    }

    this.accept();
  }

  private enqueueMove(change: Change, direction: Direction, passed: Change[]): void {
    // The stream may bring the result before the reply does, and the preview must not add it a second time.
    let sentAtVersion = Infinity;
    const preview = (state: Json): Json => {
      if (this.version > sentAtVersion || change.state === 'failed') {
        return state;
      }

      const rebased = rebase(...endsOf(change, direction), state);
      return rebased ? (rebased.value ?? null) : state;
    };
    const onSend = (version: number): void => {
      sentAtVersion = version;
    };
    this.enqueue(preview, () => this.move(change, direction, passed, onSend));
  }

  private enqueue(preview: (state: Json) => Json, send: () => Promise<Snapshot | undefined>): void {
    this.previews.push(preview);
    this.sending = this.sending.then(async () => {
      let written: Snapshot | undefined;
      try {
        written = await send();
      } catch (problem) {
        this.core.emit(document, 'error', { key: this.key, problem: problem as Problem });
      }

      this.previews.shift();
      this.accept(written);
    });
  }

  private accept(next: Snapshot = {}): void {
    if (Number(next.version) >= this.version) {
      this.confirmed = next.value ?? null;
      this.version = Number(next.version);
    }

    this.show(this.previews.reduce((state, preview) => preview(state), this.confirmed));
  }

  private async history(limit: number, noRetry = false): Promise<Snapshot[]> {
    const page = await this.core.request<{ items: Snapshot[] }>('GET', `${this.url}/history?limit=${limit}`, {
      noRetry,
    });
    return page.items;
  }

  private async write(change: Change): Promise<Snapshot> {
    const known: Snapshot = { version: this.version, value: this.confirmed };
    let written: Snapshot;
    try {
      const body = { path: change.path, value: change.value };
      written = await this.core.request<Snapshot>('POST', `${this.url}/actions/set`, { body });
    } catch (problem) {
      change.state = 'failed';
      throw problem;
    }

    // What the page showed may have been stale, and an undo must bring back what the write really replaced.
    const previous = Number(written.version) - 1;
    const replaced = previous === known.version ? known : await this.read(previous);
    if (replaced) {
      change.before = replaced.value ?? emptyLike(written.value);
      change.after = narrow(change.before, written.value, segmentsOf(change.path), change.value);
    } else {
      change.state = 'unknown';
    }

    return written;
  }

  /** Undefined if that version is not kept, or may not be read. */
  private async read(version: number): Promise<Snapshot | undefined> {
    try {
      return { value: await this.core.request<Json>('GET', `${this.url}?version=${version}`) };
    } catch (problem) {
      if ((problem as Problem).status !== 404) {
        return undefined;
      }
    }

    // A version that deleted the document shows only in the history.
    const recent = await this.history(10).catch(() => []);
    return recent.find(past => past.version === version);
  }

  /** Undoes or redoes a change. `passed` are the changes that the history has had to move before this one. */
  private async move(
    change: Change,
    direction: Direction,
    passed: Change[],
    onSend: (version: number) => void,
  ): Promise<Snapshot | undefined> {
    const failure = `The change to '${this.key}' cannot be ${direction === 'undone' ? 'undone' : 'redone'}`;
    if (change.state === 'unknown') {
      throw refusal(`${failure}, because what it did to the document is not known.`);
    }

    if (change.state === direction || change.state === 'failed') {
      return undefined;
    }

    // If someone has overwritten this value, it is theirs, even where it equals an earlier one of this store's.
    const isStuck = (other: Change): boolean =>
      other.path === change.path && ![direction, 'failed'].includes(other.state);
    const isOverwritten = typeof change.value !== 'object' && passed.some(isStuck);
    for (let attempt = 0; attempt < mostAttempts && !isOverwritten; attempt++) {
      const [current] = await this.history(1);
      const rebased =
        current && !current.deleted ? rebase(...endsOf(change, direction), current.value ?? null) : undefined;
      onSend(Number(current?.version));
      this.accept(current);
      if (!rebased) {
        break;
      }

      if (rebased.patch.length === 0) {
        change.state = direction;
        return undefined;
      }

      try {
        // A PATCH has no idempotency key, so it is not sent again when its reply is lost.
        const headers = rebased.needsVersion ? { 'If-Match': `"${Number(current?.version)}"` } : undefined;
        const written = await this.core.request<Snapshot>('PATCH', this.url, {
          body: rebased.patch,
          headers,
          noRetry: true,
        });
        change.state = direction;
        return written;
      } catch (problem) {
        const { code, status } = problem as Problem;
        if (code === 'NETWORK') {
          change.state = 'unknown';
        }

        // Anything but a write that came in between is final.
        if (code !== 'STATE001' && code !== 'STATE002' && status !== 404) {
          throw problem;
        }
      }
    }

    throw refusal(`${failure}, because someone else has changed or deleted that value.`);
  }
}
