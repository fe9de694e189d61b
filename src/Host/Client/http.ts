import { emit, ignore, randomId, settings, sleep } from './context';
import { parse, stringify } from './json';
import type { Problem } from './tandem';

interface Sending {
  body?: unknown;
  headers?: Record<string, string>;
  /** Fails at once instead of trying again. */
  once?: boolean;
}

const visit = (() => {
  try {
    return ((sessionStorage as Record<string, string | undefined>)['tandem.visit'] ??= randomId());
  } catch {
    return randomId();
  }
})();

let session: Promise<Record<string, string>> | undefined;

/** Waits for the antiforgery token, and so for the visitor's cookie, which requests sent side by side would each get anew. */
export async function credentials(renew = false): Promise<Record<string, string>> {
  if (settings.token) {
    return { 'Visit-Id': visit, Authorization: `Bearer ${settings.token}` };
  }

  session = renew ? undefined : session;
  session ??= fetch(`${settings.base}/api/antiforgery`, {
    credentials: 'include',
    signal: AbortSignal.timeout(10_000),
  }).then(async response => {
    const { header, token } = response.ok ? ((await response.json()) as Record<string, string>) : {};
    session = response.status >= 500 ? undefined : session;
    return header && token ? { [header]: token } : {};
  });
  try {
    return { 'Visit-Id': visit, ...(await session) };
  } catch (failure) {
    session = undefined;
    throw failure;
  }
}

export function problemOf(status: number, text: string, retryAfter: string | null): Problem {
  const problem: Problem = {
    status,
    code: 'NETWORK',
    message: 'The server cannot be reached.',
    retryAfter: Number(retryAfter) || undefined,
  };
  try {
    return { ...problem, ...(parse(text) as object) };
  } catch {
    return status >= 400 && status < 500
      ? { ...problem, code: `HTTP${status}`, message: 'The request was refused.' }
      : problem;
  }
}

/** Tries again after whatever passes by itself. A POST keeps its idempotency key, so it runs once. */
export async function request<T>(method: string, path: string, { body, headers, once }: Sending = {}): Promise<T> {
  const detail = { method, path };
  const own = {
    ...(body !== undefined && { 'Content-Type': 'application/json' }),
    ...(method === 'POST' && { 'Idempotency-Key': randomId() }),
    ...headers,
  };
  emit(document, 'request-start', detail);
  for (let attempt = 0, renewals = 0, waited = 0; ; attempt++) {
    let problem = problemOf(0, '', null);
    try {
      const response = await fetch(settings.base + path, {
        method,
        credentials: 'include',
        cache: 'no-store',
        headers: { ...(await credentials()), ...own },
        body: body === undefined ? body : stringify(body),
        signal: AbortSignal.timeout(40_000),
      });
      const text = await response.text();
      if (response.ok) {
        const value = (text ? parse(text) : undefined) as T;
        emit(document, 'request-complete', { ...detail, status: response.status });
        return value;
      }

      problem = problemOf(response.status, text, response.headers.get('Retry-After'));
    } catch {
      // The server was not reached, or its reply did not arrive whole.
    }

    if (problem.code === 'SEC001' && renewals++ < 2) {
      await credentials(true).catch(ignore);
      continue;
    }

    // Any other failure of a write may have come from its action, which is not run again behind its author's back.
    if (
      once ||
      waited >= settings.retryFor ||
      !(
        ['NETWORK', 'HTTP006', 'SYS007', 'DB001'].includes(problem.code) ||
        (method === 'GET' && problem.status === 503)
      )
    ) {
      emit(document, 'request-failed', { ...detail, problem });
      throw Object.assign(new Error(problem.message), problem);
    }

    const pause =
      Math.max(1000 * (problem.retryAfter ?? 0), Math.min(250 * 2 ** attempt, 4000)) * (1 + Math.random() / 2);
    waited += navigator.onLine ? pause : 0;
    await sleep(navigator.onLine ? pause : 500);
  }
}
