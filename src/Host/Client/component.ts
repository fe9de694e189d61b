import { enqueue, pathOf, type Operation } from './calls';
import { emit, millisecondsIn } from './context';
import { request } from './http';
import { getIn, parse, same, setIn } from './json';
import { follow } from './stream';
import type { FieldErrors, Json, Optimistic, Problem, Reply, Stop, Values } from './tandem';
import { View } from './view';

interface CallOptions {
  optimistic?: Optimistic;
  trigger?: HTMLElement;
  /** Runs after a success, before the reply is shown. */
  onAccepted?(): void;
}

/** A burst of frames on a followed topic leads to one refresh, after this many milliseconds. */
const followDelayMs = 200;

/** One instance on the page. It never shows an older version after a newer one. */
export class Component {
  readonly view: View;
  errors: FieldErrors = {};
  private confirmedState: Json | undefined;
  private shownVersion = 0;
  /** The highest version that the stream or a reply has told of. */
  private knownVersion = 0;
  private pendingCalls: CallOptions[] = [];
  private fetching: Promise<void> | undefined;
  /** The view must be fetched again, even if no newer version is known. */
  private isStale = false;
  private hasRendered = false;
  private stops: Stop[] = [];

  constructor(
    readonly root: HTMLElement,
    readonly id: string,
  ) {
    this.view = new View(root);
    if (root.dataset.state) {
      this.confirmedState = parse(root.dataset.state);
      this.shownVersion = Number(root.dataset.version);
    }
  }

  /** What the server has confirmed, with the changes that it is expected to confirm. */
  get state(): Json | undefined {
    let state = this.confirmedState;
    for (const { optimistic } of this.pendingCalls) {
      if (optimistic) {
        state = setIn(state, optimistic.path, predict(getIn(state, optimistic.path), optimistic));
      }
    }

    return state;
  }

  start(): void {
    const topic = `component:${this.id}`;
    this.stops = [follow({ topic, onFrame: frame => this.onFrame(frame), fetch: () => this.invalidate() })];

    const refreshEvery = millisecondsIn(this.root.dataset.refresh);
    if (refreshEvery) {
      const timer = setInterval(() => this.invalidate(), refreshEvery);
      this.stops.push(() => clearInterval(timer));
    }

    for (const followed of this.root.dataset.follow?.split(',').filter(Boolean) ?? []) {
      this.stops.push(this.refreshOnFrames(followed.trim()));
    }

    this.decorate();
    this.emit('mounted', { state: this.state });
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) {
      stop();
    }

    this.emit('unmounted');
  }

  emit(name: string, detail: object = {}): void {
    emit(this.root, name, { id: this.id, ...detail });
  }

  decorate(overrulesFocus = false): void {
    const busyTriggers = this.pendingCalls.map(call => call.trigger);
    this.view.decorate(this.state, this.errors, busyTriggers, overrulesFocus);
  }

  /** Fetches the state and the view. Concurrent calls share one request. */
  refresh(noRetry = false): Promise<void> {
    const shownBefore = this.shownVersion;
    const knownBefore = this.knownVersion;
    this.fetching ??= request<Reply>('GET', pathOf(this.id), { noRetry })
      .then(reply => this.onFetched(reply, shownBefore, knownBefore))
      .finally(() => {
        this.fetching = undefined;
      })
      .then(() => this.catchUp());
    return this.fetching;
  }

  /** Fetches what the stream has told of, unless the tab is hidden or a reply will bring it. */
  catchUp(): void {
    const isBehind = this.isStale || this.knownVersion > this.shownVersion;
    const isOnScreen = this.stops.length > 0 && !document.hidden;
    const awaitsReply = this.fetching !== undefined || this.pendingCalls.length > 0;
    if (isBehind && isOnScreen && !awaitsReply) {
      this.isStale = false;
      this.refresh().catch((problem: unknown) => this.emit('error', { problem }));
    }
  }

  async call(operation: Omit<Operation, 'component'>, options: CallOptions = {}, send = enqueue): Promise<Reply> {
    const { name: action, params } = operation;
    this.pendingCalls.push(options);
    this.decorate();
    if (action) {
      this.emit('action-start', { action, params });
    }

    if (options.optimistic) {
      this.emit('optimistic-applied', options.optimistic);
    }

    const outcome = await send({ component: this.id, ...operation }).catch((problem: unknown) => problem as Problem);
    this.pendingCalls = this.pendingCalls.filter(call => call !== options);
    if ('code' in outcome) {
      this.fail(outcome, action);
      if (options.optimistic) {
        this.emit('optimistic-rollback', options.optimistic);
      }

      this.catchUp();
      throw outcome as Problem & Error;
    }

    options.onAccepted?.();
    this.succeed(outcome, action, operation.patch);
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

    const isShownAtFields = problem.errors && this.view.own('[data-error-for]').some(place => place.textContent);
    if (!isShownAtFields) {
      this.emit('error', { action, problem });
    }
  }

  private succeed(reply: Reply, action: string | undefined, patch: Values | undefined): void {
    this.errors = action ? {} : withoutErrorsOf(patch ?? {}, this.errors);
    this.show(reply, Boolean(action));
    if (action) {
      this.emit('action-executed', { action, result: reply.result, version: reply.version });
    }

    for (const event of reply.events ?? []) {
      this.emit('event', event);
    }

    // A javascript: URL would run in this page.
    if (reply.redirect && /^https?:$/.test(new URL(reply.redirect, location.href).protocol)) {
      location.assign(reply.redirect);
    }
  }

  private invalidate(): void {
    this.isStale = true;
    this.catchUp();
  }

  private forgetVersions(): void {
    this.shownVersion = 0;
    this.knownVersion = 0;
  }

  private refreshOnFrames(topic: string): Stop {
    let timer: number | undefined;
    const onFrame = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        this.invalidate();
      }, followDelayMs);
    };
    return follow({ topic, onFrame });
  }

  private onFrame(frame: Values): void {
    if (frame.event) {
      this.emit('event', frame.event as object);
    } else if (frame.deleted) {
      // It is not fetched, because that would mount it again. The versions of a new instance may start from 1.
      this.forgetVersions();
      this.emit('unmounted');
    } else {
      this.knownVersion = Math.max(this.knownVersion, Number(frame.version));
      this.catchUp();
    }
  }

  private onFetched(reply: Reply, shownBefore: number, knownBefore: number): void {
    // A version below those known before the request belongs to another instance: the user has signed in or out, or
    // the old instance has expired.
    const isUnchangedMeanwhile = shownBefore === this.shownVersion && knownBefore === this.knownVersion;
    if (isUnchangedMeanwhile && reply.version < Math.max(shownBefore, knownBefore)) {
      this.forgetVersions();
    }

    // The reply may already hold a pending call's change, which its optimistic update would then apply twice.
    this.knownVersion = Math.max(this.knownVersion, reply.version);
    if (this.pendingCalls.length === 0) {
      this.show(reply, false);
    }
  }

  private show(reply: Reply, isAction: boolean): void {
    const previous = this.confirmedState;
    this.isStale ||= isAction && this.leavesViewStale(reply);
    this.hasRendered ||= reply.html !== undefined;
    if (reply.version >= this.shownVersion) {
      this.confirmedState = reply.state;
      this.shownVersion = reply.version;
      this.render(reply, isAction);
    }

    this.decorate(isAction);
    if (previous !== undefined && !same(previous, this.confirmedState)) {
      this.announceChange(previous);
    }
  }

  private leavesViewStale(reply: Reply): boolean {
    if (reply.version < this.shownVersion) {
      return true;
    }

    if (reply.html !== undefined || reply.renderError) {
      return false;
    }

    // Fragments show only their own call's change, so they are not enough if another change came in between.
    return reply.fragments ? reply.version > this.shownVersion + 1 : this.hasRendered;
  }

  private announceChange(previous: Json): void {
    this.emit('state-changed', { state: this.confirmedState, previous });
    for (const [property, value] of Object.entries(this.confirmedState ?? {}) as [string, unknown][]) {
      const previousValue = getIn(previous, property);
      if (!same(previousValue, value)) {
        this.emit('prop-updated', { property, value, previous: previousValue });
      }
    }

    this.emit('updated', { version: this.shownVersion });
  }

  private render({ html, fragments, renderError }: Reply, isAction: boolean): void {
    this.root.toggleAttribute('data-failed', Boolean(renderError));
    if (renderError) {
      this.emit('error', { problem: renderError });
      return;
    }

    if (html === undefined && !fragments) {
      return;
    }

    this.emit('render-start');
    if (html !== undefined) {
      this.view.render(html, isAction);
    }

    for (const [name, fragment] of Object.entries(fragments ?? {})) {
      const target = this.view.own('[data-fragment]').find(element => element.dataset.fragment === name);
      if (target) {
        this.view.render(fragment, isAction, target);
        this.emit('fragment-updated', { name });
      } else {
        this.isStale = true;
      }
    }

    this.emit('render-complete');
  }
}

/** An accepted patch clears the errors of the properties that it has set. */
function withoutErrorsOf(patch: Values, errors: FieldErrors): FieldErrors {
  const isPatched = (field: string): boolean => Object.hasOwn(patch, field.split('.')[0] ?? '');
  return Object.fromEntries(Object.entries(errors).filter(([field]) => !isPatched(field)));
}

function predict(current: Json | undefined, { op, value }: Optimistic): Json {
  if (op === 'set') {
    return value ?? null;
  }

  if (op === 'toggle') {
    return !current;
  }

  const step = Number(value ?? 1) * (op === 'decrement' ? -1 : 1);
  return typeof current === 'bigint' ? current + BigInt(Math.round(step)) : Number(current ?? 0) + step;
}
