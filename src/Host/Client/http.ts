// Requests to the server, with credentials, idempotency keys and retries.
import { emit, ignore, randomId, settings, sleep } from './context';
import { parse, stringify } from './json';
import type { Problem } from './tandem';

type Headers = Record<string, string>;

interface RequestOptions {
  body?: unknown;
  headers?: Headers;
  /** Fails at once instead of trying again. */
  noRetry?: boolean;
}

const antiforgeryTimeoutMs = 10_000;
const requestTimeoutMs = 40_000;
const offlinePauseMs = 500;
const maxTokenRenewals = 2;

// No connection, the same request still running, an overloaded node, and no database.
const transientCodes = ['NETWORK', 'HTTP006', 'SYS007', 'DB001'];
const staleTokenCode = 'SEC001';

const visitId = readVisitId();
let antiforgeryHeader: Promise<Headers> | undefined;

function readVisitId(): string {
  try {
    const storage = sessionStorage as Record<string, string | undefined>;
    storage['tandem.visit'] ??= randomId();
    return storage['tandem.visit'];
  } catch {
    // A browser may forbid storage.
    return randomId();
  }
}

/**
 * The headers that identify the caller. All requests wait for one fetch of the antiforgery token, which also sets the
 * visitor's cookie. Without that wait, concurrent first requests would each get another cookie.
 */
export async function credentials(renew = false): Promise<Headers> {
  if (settings.token) {
    return { 'Visit-Id': visitId, Authorization: `Bearer ${settings.token}` };
  }

  if (renew || !antiforgeryHeader) {
    antiforgeryHeader = fetchAntiforgeryHeader();
  }

  try {
    return { 'Visit-Id': visitId, ...(await antiforgeryHeader) };
  } catch (failure) {
    antiforgeryHeader = undefined;
    throw failure;
  }
}

async function fetchAntiforgeryHeader(): Promise<Headers> {
  const response = await fetch(`${settings.base}/api/antiforgery`, {
    credentials: 'include',
    signal: AbortSignal.timeout(antiforgeryTimeoutMs),
  });
  if (response.status >= 500) {
    // The next request asks again.
    antiforgeryHeader = undefined;
  }

  const { header, token } = response.ok ? ((await response.json()) as Headers) : {};
  return header && token ? { [header]: token } : {};
}

export const isClientError = (status: number): boolean => status >= 400 && status < 500;

/** The problem in a reply. A reply without one, such as a proxy's, gets a general code. */
export function problemOf(status: number, text: string, retryAfter: string | null): Problem {
  const unreachable: Problem = {
    status,
    code: 'NETWORK',
    message: 'The server cannot be reached.',
    retryAfter: Number(retryAfter) || undefined,
  };
  try {
    return { ...unreachable, ...(parse(text) as object) };
  } catch {
    if (isClientError(status)) {
      return { ...unreachable, code: `HTTP${status}`, message: 'The request was refused.' };
    }

    return unreachable;
  }
}

/** Sends a request, and tries again after a transient failure. A POST keeps its idempotency key, so it runs once. */
export async function request<T>(method: string, path: string, options: RequestOptions = {}): Promise<T> {
  const { body, noRetry } = options;
  const headers = headersOf(method, options);
  const detail = { method, path };
  emit(document, 'request-start', detail);

  let renewals = 0;
  let waitedMs = 0;
  for (let attempt = 0; ; attempt++) {
    let problem = problemOf(0, '', null);
    try {
      const response = await fetch(settings.base + path, {
        method,
        credentials: 'include',
        cache: 'no-store',
        headers: { ...(await credentials()), ...headers },
        body: body === undefined ? body : stringify(body),
        signal: AbortSignal.timeout(requestTimeoutMs),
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

    if (problem.code === staleTokenCode && renewals < maxTokenRenewals) {
      renewals++;
      await credentials(true).catch(ignore);
      continue;
    }

    if (noRetry || waitedMs >= settings.retryFor || !isTransient(problem, method)) {
      emit(document, 'request-failed', { ...detail, problem });
      throw Object.assign(new Error(problem.message), problem);
    }

    // Time offline does not count against the limit.
    if (navigator.onLine) {
      const pauseMs = backoffMs(attempt, problem);
      waitedMs += pauseMs;
      await sleep(pauseMs);
    } else {
      await sleep(offlinePauseMs);
    }
  }
}

function headersOf(method: string, options: RequestOptions): Headers {
  const headers: Headers = {};
  if (options.body !== undefined) {
    headers['Content-Type'] = 'application/json';
  }

  if (method === 'POST') {
    headers['Idempotency-Key'] = randomId();
  }

  return { ...headers, ...options.headers };
}

// Any other failure of a write may have come from its action, which is not run again behind its author's back.
const isTransient = (problem: Problem, method: string): boolean =>
  transientCodes.includes(problem.code) || (method === 'GET' && problem.status === 503);

function backoffMs(attempt: number, problem: Problem): number {
  const askedForMs = 1000 * (problem.retryAfter ?? 0);
  const exponentialMs = Math.min(250 * 2 ** attempt, 4000);
  const jitter = 1 + Math.random() / 2;
  return Math.max(askedForMs, exponentialMs) * jitter;
}
