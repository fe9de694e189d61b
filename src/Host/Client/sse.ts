// Reads Server-Sent Events with fetch, since EventSource can send no Authorization header.
import { settings, sleep } from './context';
import { credentials } from './http';

export interface Frame {
  kind: string;
  cursor?: string;
  data?: string;
}

const connectTimeoutMs = 5000;

// The server sends heartbeats, so a stream that is silent for this long has been cut without notice.
const silenceTimeoutMs = 45_000;

/** Keeps one stream open until it is aborted. A break is the frame `down`, or `refused` if the stream never opened. */
export async function readStream(
  topics: string[],
  from: string | undefined,
  signal: AbortSignal,
  deliver: (frame: Frame) => void,
): Promise<void> {
  // A `~` after the cursor asks for the current values too, which a topic that has just been added lacks.
  let cursor = from?.replace(/~?$/, '~');
  let failures = 0;
  while (!signal.aborted) {
    let hasOpened = false;
    try {
      await readConnection(topics, cursor, signal, fields => {
        cursor = fields.get('id') ?? cursor;
        failures = 0;
        hasOpened = true;
        deliver({ kind: fields.get('event') ?? 'heartbeat', cursor, data: fields.get('data') });
      });
    } catch {
      // A stream that failed is treated like one that has ended.
    }

    if (signal.aborted) {
      return;
    }

    deliver({ kind: hasOpened ? 'down' : 'refused' });
    await sleep(Math.min(500 * 2 ** failures, 10_000) * (0.5 + Math.random()));
    failures++;
  }
}

async function readConnection(
  topics: string[],
  cursor: string | undefined,
  signal: AbortSignal,
  onEvent: (fields: Map<string, string>) => void,
): Promise<void> {
  const timeout = new AbortController();
  let watchdog = setTimeout(() => timeout.abort(), connectTimeoutMs);
  try {
    const query = new URLSearchParams({ topics: topics.join(), after: cursor ?? '', lenient: 'true' });
    const response = await fetch(`${settings.base}/api/stream?${query}`, {
      credentials: 'include',
      cache: 'no-store',
      headers: await credentials(),
      signal: AbortSignal.any([signal, timeout.signal]),
    });
    if (!response.ok || !response.body) {
      return;
    }

    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = '';
    while (true) {
      const chunk = await reader.read();
      if (!chunk.value || signal.aborted) {
        return;
      }

      clearTimeout(watchdog);
      watchdog = setTimeout(() => timeout.abort(), silenceTimeoutMs);
      const events = (unfinished + chunk.value).split('\n\n');
      unfinished = events.pop() ?? '';
      for (const event of events) {
        onEvent(fieldsOf(event));
      }
    }
  } finally {
    clearTimeout(watchdog);
  }
}

function fieldsOf(event: string): Map<string, string> {
  const fields = new Map<string, string>();
  for (const line of event.split('\n')) {
    const separator = line.indexOf(': ');
    if (separator >= 0) {
      fields.set(line.slice(0, separator), line.slice(separator + ': '.length));
    }
  }

  return fields;
}
