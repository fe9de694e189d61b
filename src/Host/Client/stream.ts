// All tabs of a site share one stream, since over HTTP/1.1 a browser opens only six connections to it.
// The tab that holds a lock reads the topics of all, and passes each frame on.
import { emit, ignore, randomId, settings } from './context';
import { matches, parse } from './json';
import { readStream, type Frame } from './sse';
import type { Stop, Values } from './tandem';

interface Follower {
  topic: string;
  onFrame(data: Values): void;
  /** Fetches the value while the stream is down, and after it has lost its place. */
  fetch?(): void;
}

type Message = { tab: string; topics: string[] } | { frame: Frame } | 'who';

const self = randomId();
const followers = new Set<Follower>();
const topicsByTab = new Map<string, string[]>();
let channel: BroadcastChannel | undefined;
let reading: AbortController | undefined;
let cursor: string | undefined;
let timer: number | undefined;
let isLeader = false;
let isLive = false;

export function follow(follower: Follower): Stop {
  followers.add(follower);
  announceSoon();
  return () => {
    followers.delete(follower);
    announceSoon();
  };
}

function announceSoon(): void {
  timer ??= setTimeout(() => {
    timer = undefined;
    channel ??= join();
    send({ tab: self, topics: [...followers].map(follower => follower.topic) });
  }, 20);
}

function join(): BroadcastChannel {
  // Tabs with different tokens may see different things. Without locks, as on plain HTTP, each tab is on its own.
  const hasLocks = 'locks' in navigator;
  const name = `tandem ${settings.base} ${hasLocks ? (settings.token?.slice(-12) ?? '') : self}`;
  const joined = new BroadcastChannel(name);
  const lead = (): Promise<void> =>
    new Promise(() => {
      isLeader = true;
      queueMicrotask(() => send('who'));
    });
  void (hasLocks ? navigator.locks.request(name, lead) : lead());
  joined.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
  addEventListener('pagehide', () => send({ tab: self, topics: [] }));
  addEventListener('pageshow', announceSoon);
  document.addEventListener('visibilitychange', () => (hasLocks ? poll() : reconnect()));
  const tick = (): number =>
    setTimeout(() => {
      poll();
      tick();
    }, settings.pollEvery);
  tick();
  return joined;
}

function poll(): void {
  if (!isLive && !document.hidden) {
    followers.forEach(follower => follower.fetch?.());
  }
}

function send(message: Message): void {
  channel?.postMessage(message);
  receive(message);
}

function receive(message: Message): void {
  if (message === 'who') {
    announceSoon();
  } else if ('frame' in message) {
    handle(message.frame);
  } else {
    topicsByTab.set(message.tab, message.topics);
    reconnect();
  }
}

function reconnect(): void {
  const topics = [...new Set([...topicsByTab.values()].flat())];
  reading?.abort();
  if (isLeader && topics.length > 0 && ('locks' in navigator || !document.hidden)) {
    readStream(topics, cursor, (reading = new AbortController()).signal, frame => send({ frame })).catch(ignore);
  }
}

// A frame for a place in a document holds only that place's value, so it is not for those who follow the whole.
function wants(follower: Follower, topic: string, value: Values): boolean {
  const [, pattern = follower.topic, path] = /^(state:.*)#(.*)$/.exec(follower.topic) ?? [];
  return matches(pattern, topic) && !path === !('path' in value);
}

function handle({ kind, data, cursor: reached }: Frame): void {
  const wasLive = isLive;
  [cursor, isLive] = [reached ?? cursor, kind !== 'down' && kind !== 'refused'];
  if (isLive !== wasLive) {
    emit(document, isLive ? 'sse-connected' : 'sse-disconnected');
  }

  if (kind === 'refused') {
    emit(document, 'sse-error');
  } else if (kind === 'reset') {
    followers.forEach(follower => follower.fetch?.());
  } else if (data) {
    const value = parse(data) as Values;
    const topic = `${kind}:${(kind === 'event' ? value.name : (value.key ?? value.id)) as string}`;
    const wanting = [...followers].filter(follower => wants(follower, topic, value));
    if (wanting.length > 0) {
      emit(document, 'sse-message', { topic, data: value });
      wanting.forEach(follower => follower.onFrame(value));
    }
  }
}
