// The steps of docs/tutorial.md, through a client whose types are generated from the OpenAPI document.
import createClient from 'openapi-fetch';
import type { paths } from './api';

declare const process: { argv: string[] };

const [baseUrl, key, warehouse] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

function dataOf<T>(reply: { data?: T; error?: { detail: string } | { status: string } }): T {
  if (reply.data === undefined) {
    throw new Error(JSON.stringify(reply.error));
  }
  return reply.data;
}

function order(idempotencyKey: string) {
  return api.POST('/api/batch', {
    params: { header: { 'Idempotency-Key': idempotencyKey } },
    body: {
      operations: [
        { state: { key: 'stock', action: 'decrement', path: 'tea' } },
        { event: { name: 'order:placed', data: { sku: 'tea' } } },
        {
          job: {
            kind: 'http',
            args: { url: warehouse, body: { sku: 'tea' } },
            retry: { strategy: 'fixed', delay: '4s', maxAttempts: 500 },
          },
        },
      ],
    },
  });
}

const health = dataOf(await api.GET('/health/ready'));

const stock = dataOf(
  await api.PUT('/api/state/{key}', {
    params: { path: { key: 'stock' }, header: { 'If-None-Match': '*' } },
    body: { tea: 1 },
  }),
);
dataOf(
  await api.PUT('/api/state-rules/{pattern}', {
    params: { path: { pattern: 'stock' } },
    body: { schema: { tea: [{ rule: 'min', options: { value: 0 } }] } },
  }),
);

dataOf(await order('order-1'));
const repeated = await order('order-1');
const refused = await order('order-2');

const jobs = dataOf(await api.GET('/api/jobs', { params: { query: { kind: 'http' } } }));
const attempts: number[] = [];
for (const { id } of jobs.items) {
  const job = dataOf(await api.GET('/api/jobs/{id}', { params: { path: { id } } }));
  attempts.push(job.attempts.length);
}

const patterns = dataOf(await api.GET('/api/errors/patterns'));
const poll = dataOf(
  await api.PUT('/api/polls/{id}', {
    params: { path: { id: 'self' } },
    body: { http: { url: `${baseUrl}/health/live` }, interval: '1s' },
  }),
);
const polled = dataOf(await api.GET('/poll/{id}', { params: { path: { id: poll.id } } }));

console.log(
  JSON.stringify({
    health: health.status,
    nextVersion: stock.version + 1,
    replayed: repeated.response.headers.get('Idempotency-Replayed'),
    refused: refused.error?.status,
    jobs: attempts.length,
    hasCounts: patterns.items.every(pattern => pattern.count > 0),
    polled,
  }),
);
