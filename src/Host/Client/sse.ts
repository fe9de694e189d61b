import { settings, sleep } from './context';
import { credentials } from './http';

export interface Frame {
  kind: string;
  cursor?: string;
  data?: string;
}

/** Keeps one stream open until it is aborted. A break is the frame `down`, or `refused` if the stream never opened. */
export async function readStream(
  topics: string[],
  from: string | undefined,
  signal: AbortSignal,
  deliver: (frame: Frame) => void,
): Promise<void> {
  // The mark after a cursor asks for the current values too, which a topic that has just been added lacks.
  for (let cursor = from?.replace(/~?$/, '~'), failures = 0; !signal.aborted; failures++) {
    const silence = new AbortController();
    let watchdog = setTimeout(() => silence.abort(), 5000);
    let hasOpened = false;
    try {
      const query = new URLSearchParams({ topics: topics.join(), after: cursor ?? '', lenient: 'true' });
      const response = await fetch(`${settings.base}/api/stream?${query}`, {
        credentials: 'include',
        cache: 'no-store',
        headers: await credentials(),
        signal: AbortSignal.any([signal, silence.signal]),
      });
      const reader = response.ok ? response.body?.pipeThrough(new TextDecoderStream()).getReader() : undefined;
      for (let rest = '', chunk = await reader?.read(); chunk?.value && !signal.aborted; chunk = await reader?.read()) {
        clearTimeout(watchdog);
        watchdog = setTimeout(() => silence.abort(), 45_000);
        const blocks = (rest + chunk.value).split('\n\n');
        rest = blocks.pop() ?? '';
        for (const block of blocks) {
          const fields = new Map(
            block.split('\n').map(line => [line.split(': ', 1)[0], line.slice(line.indexOf(': ') + 2)]),
          );
          [cursor, failures, hasOpened] = [fields.get('id') ?? cursor, 0, true];
          deliver({ kind: fields.get('event') ?? 'heartbeat', cursor, data: fields.get('data') });
        }
      }
    } catch {
      // Told below, like a stream that has ended.
    }

    clearTimeout(watchdog);
    if (!signal.aborted) {
      deliver({ kind: hasOpened ? 'down' : 'refused' });
      await sleep(Math.min(500 * 2 ** failures, 10_000) * (0.5 + Math.random()));
    }
  }
}
