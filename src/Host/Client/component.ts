import { enqueue, pathOf, type Operation } from './calls';
import { emit, millisecondsIn } from './context';
import { request } from './http';
import { getIn, parse, same, setIn } from './json';
import { follow } from './stream';
import type { FieldErrors, Json, Optimistic, Problem, Reply, Stop, Values } from './tandem';
import { View } from './view';

interface Calling {
  optimistic?: Optimistic;
  trigger?: HTMLElement;
  /** Runs after a success, before the reply is shown. */
  onAccepted?(): void;
}

/** One instance on the page. It never shows an older version after a newer one. */
export class Component {
  readonly view: View;
  errors: FieldErrors = {};
  private confirmed: Json | undefined;
  private version = 0;
  private newest = 0;
  private pending: Calling[] = [];
  private fetching: Promise<void> | undefined;
  private isStale = false;
  private isDrawn = false;
  private stops: Stop[] = [];

  constructor(
    readonly root: HTMLElement,
    readonly id: string,
  ) {
    this.view = new View(root);
    if (root.dataset.state) {
      [this.confirmed, this.version] = [parse(root.dataset.state), Number(root.dataset.version)];
    }
  }

  /** What the server has confirmed, with the changes that it is expected to confirm. */
  get state(): Json | undefined {
    return this.pending.reduce(
      (state, { optimistic }) =>
        optimistic ? setIn(state, optimistic.path, predict(getIn(state, optimistic.path), optimistic)) : state,
      this.confirmed,
    );
  }

  start(): void {
    const every = millisecondsIn(this.root.dataset.refresh);
    const refresh = (): void => {
      this.isStale = true;
      this.catchUp();
    };
    const timer = every && setInterval(refresh, every);
    this.stops = [
      follow({ topic: `component:${this.id}`, onFrame: frame => this.hear(frame), fetch: refresh }),
      () => clearInterval(timer),
    ];
    for (const topic of this.root.dataset.follow?.split(',').filter(Boolean) ?? []) {
      let soon: number | undefined;
      const onFrame = (): number =>
        (soon ??= setTimeout(() => {
          soon = undefined;
          refresh();
        }, 200));
      this.stops.push(follow({ topic: topic.trim(), onFrame }));
    }

    this.decorate();
    this.emit('mounted', { state: this.state });
  }

  stop(): void {
    this.stops.splice(0).forEach(stop => stop());
    this.emit('unmounted');
  }

  emit(name: string, detail: object = {}): void {
    emit(this.root, name, { id: this.id, ...detail });
  }

  decorate(overrulesFocus = false): void {
    this.view.decorate(
      this.state,
      this.errors,
      this.pending.map(call => call.trigger),
      overrulesFocus,
    );
  }

  refresh(once = false): Promise<void> {
    const [version, newest] = [this.version, this.newest];
    return (this.fetching ??= request<Reply>('GET', pathOf(this.id), { once })
      .then(reply => {
        // Lower than what was known before asking, it is another instance: the user has signed in or out, or the old one has expired.
        if (version === this.version && newest === this.newest && reply.version < Math.max(version, newest)) {
          this.version = this.newest = 0;
        }
        // It may hold the effect of a call that is still shown as a guess.
        this.newest = Math.max(this.newest, reply.version);
        if (this.pending.length === 0) {
          this.show(reply, false);
        }
      })
      .finally(() => (this.fetching = undefined))
      .then(() => this.catchUp()));
  }

  /** Fetches what the stream has told of, unless the tab is hidden or a reply will bring it. */
  catchUp(): void {
    if (
      (this.isStale || this.newest > this.version) &&
      this.stops.length > 0 &&
      !document.hidden &&
      !this.fetching &&
      this.pending.length === 0
    ) {
      this.isStale = false;
      this.refresh().catch((problem: unknown) => this.emit('error', { problem }));
    }
  }

  async call(operation: Omit<Operation, 'component'>, calling: Calling = {}, send = enqueue): Promise<Reply> {
    const { name: action, params } = operation;
    this.pending.push(calling);
    this.decorate();
    if (action) {
      this.emit('action-start', { action, params });
    }

    if (calling.optimistic) {
      this.emit('optimistic-applied', calling.optimistic);
    }

    const outcome = await send({ component: this.id, ...operation }).catch((problem: unknown) => problem as Problem);
    this.pending = this.pending.filter(call => call !== calling);
    if ('code' in outcome) {
      this.fail(outcome, action);
      if (calling.optimistic) {
        this.emit('optimistic-rollback', calling.optimistic);
      }

      this.catchUp();
      throw outcome as Problem & Error;
    }

    calling.onAccepted?.();
    this.errors = action
      ? {}
      : Object.fromEntries(
          Object.entries(this.errors).filter(
            ([name]) => !Object.hasOwn(operation.patch ?? {}, name.split('.')[0] ?? ''),
          ),
        );
    this.show(outcome, !!action);
    if (action) {
      this.emit('action-executed', { action, result: outcome.result, version: outcome.version });
    }

    outcome.events?.forEach(event => this.emit('event', event));
    if (outcome.redirect && /^https?:$/.test(new URL(outcome.redirect, location.href).protocol)) {
      location.assign(outcome.redirect);
    }

    this.catchUp();
    return outcome;
  }

  fail(problem: Problem, action?: string): void {
    this.errors = problem.errors ?? this.errors;
    this.decorate();
    if (action) {
      this.emit('action-failed', { action, problem });
    }

    if (problem.status === 429) {
      this.emit('rate-limit-exceeded', { action, retryAfter: problem.retryAfter });
    }

    if (problem.errors) {
      this.emit('validation-error', { action, errors: problem.errors });
    }

    if (!problem.errors || !this.view.own('[data-error-for]').some(place => place.textContent)) {
      this.emit('error', { action, problem });
    }
  }

  private hear(frame: Values): void {
    if (frame.event) {
      this.emit('event', frame.event as object);
    } else if (frame.deleted) {
      // Reading it would mount it again. Its versions may start anew.
      this.version = this.newest = 0;
      this.emit('unmounted');
    } else {
      this.newest = Math.max(this.newest, Number(frame.version));
      this.catchUp();
    }
  }

  private show(reply: Reply, isAction: boolean): void {
    const before = this.confirmed;

    // Fragments show only their own call's change, and a reply can be older than the page or lack its view.
    this.isStale ||=
      isAction &&
      (reply.version < this.version ||
        (reply.html === undefined &&
          !reply.renderError &&
          (!reply.fragments ? this.isDrawn : reply.version > this.version + 1)));
    this.isDrawn ||= reply.html !== undefined;
    if (reply.version >= this.version) {
      [this.confirmed, this.version] = [reply.state, reply.version];
      this.draw(reply, isAction);
    }

    this.decorate(isAction);
    if (before !== undefined && !same(before, this.confirmed)) {
      this.emit('state-changed', { state: this.confirmed, previous: before });
      Object.entries(this.confirmed ?? {})
        .filter(([name, value]) => !same(getIn(before, name), value))
        .forEach(([property, value]: [string, unknown]) =>
          this.emit('prop-updated', { property, value, previous: getIn(before, property) }),
        );
      this.emit('updated', { version: this.version });
    }
  }

  private draw({ html, fragments, renderError }: Reply, isAction: boolean): void {
    this.root.toggleAttribute('data-failed', !!renderError);
    if (renderError) {
      this.emit('error', { problem: renderError });
    } else if (html !== undefined || fragments) {
      this.emit('render-start');
      if (html !== undefined) {
        this.view.render(html, isAction);
      }

      for (const [name, part] of Object.entries(fragments ?? {})) {
        const target = this.view.own('[data-fragment]').find(element => element.dataset.fragment === name);
        this.isStale ||= !target;
        if (target) {
          this.view.render(part, isAction, target);
          this.emit('fragment-updated', { name });
        }
      }

      this.emit('render-complete');
    }
  }
}

function predict(current: Json | undefined, { op, value }: Optimistic): Json {
  const step = Number(value ?? 1) * (op === 'decrement' ? -1 : 1);
  return op === 'set'
    ? (value ?? null)
    : op === 'toggle'
      ? !current
      : typeof current === 'bigint'
        ? current + BigInt(Math.round(step))
        : Number(current ?? 0) + step;
}
