// All tabs of a site share one stream, since over HTTP/1.1 a browser opens only six connections to it.
// The leader, which is the tab that holds a lock, reads the topics of all, and passes each frame on.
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

/** Between tabs: one tab's topics, a frame from the leader, or a new leader's request for everyone's topics. */
type Message = { tab: string; topics: string[] } | { frame: Frame } | 'who';

const thisTab = randomId();
const hasLocks = 'locks' in navigator;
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
    send({ tab: thisTab, topics: [...followers].map(follower => follower.topic) });
  }, 20);
}

function join(): BroadcastChannel {
  // Tabs with different tokens may see different things. Without locks, as on plain HTTP, each tab is on its own.
  const group = hasLocks ? (settings.token?.slice(-12) ?? '') : thisTab;
  const name = `tandem ${settings.base} ${group}`;
  const joined = new BroadcastChannel(name);
  if (hasLocks) {
    void navigator.locks.request(name, lead);
  } else {
    void lead();
  }

  joined.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
  addEventListener('pagehide', () => send({ tab: thisTab, topics: [] }));
  addEventListener('pageshow', announceSoon);

  // A tab on its own closes its stream while it is hidden, to leave the connection to the visible one.
  document.addEventListener('visibilitychange', hasLocks ? pollIfDown : reconnect);
  schedulePoll();
  return joined;
}

/** Never resolves, so the tab keeps the lock until it closes. */
function lead(): Promise<void> {
  isLeader = true;
  queueMicrotask(() => send('who'));
  return new Promise(ignore);
}

// Not setInterval, because the page may change the setting.
function schedulePoll(): void {
  setTimeout(() => {
    pollIfDown();
    schedulePoll();
  }, settings.pollEvery);
}

function pollIfDown(): void {
  if (!isLive && !document.hidden) {
    fetchAll();
  }
}

function fetchAll(): void {
  for (const follower of followers) {
    follower.fetch?.();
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
  if (isLeader && topics.length > 0 && (hasLocks || !document.hidden)) {
    reading = new AbortController();
    readStream(topics, cursor, reading.signal, frame => send({ frame })).catch(ignore);
  }
}

/** Splits `state:cart#items` into the pattern of keys and the path in the document. Other topics have no path. */
function splitTopic(topic: string): { pattern: string; path: string } {
  const hash = topic.lastIndexOf('#');
  if (!topic.startsWith('state:') || hash < 0) {
    return { pattern: topic, path: '' };
  }

  return { pattern: topic.slice(0, hash), path: topic.slice(hash + 1) };
}

// A frame for a path in a document holds only that path's value, so it is not for those who follow the whole.
function wants(follower: Follower, topic: string, value: Values): boolean {
  const { pattern, path } = splitTopic(follower.topic);
  const isFrameOfPath = 'path' in value;
  return matches(pattern, topic) && Boolean(path) === isFrameOfPath;
}

function handle(frame: Frame): void {
  const { kind, data } = frame;
  const wasLive = isLive;
  cursor = frame.cursor ?? cursor;
  isLive = kind !== 'down' && kind !== 'refused';
  if (isLive !== wasLive) {
    emit(document, isLive ? 'sse-connected' : 'sse-disconnected');
  }

  if (kind === 'refused') {
    emit(document, 'sse-error');
  } else if (kind === 'reset') {
    fetchAll();
  } else if (data) {
    deliver(kind, parse(data) as Values);
  }
}

function deliver(kind: string, value: Values): void {
  const name = kind === 'event' ? value.name : (value.key ?? value.id);
  const topic = `${kind}:${name as string}`;
  const receivers = [...followers].filter(follower => wants(follower, topic, value));
  if (receivers.length > 0) {
    emit(document, 'sse-message', { topic, data: value });
  }

  for (const receiver of receivers) {
    receiver.onFrame(value);
  }
}
