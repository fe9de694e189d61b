// Gathers calls into batches. A component's calls leave in order, and wait for its earlier ones; other components' do not.
import { emit, ignore, settings } from './context';
import { request } from './http';
import type { Problem, Reply, Values } from './tandem';

export interface Operation {
  component: string;
  name?: string;
  params?: Values;
  patch?: Values;
  fragments?: string[];
}

interface Call {
  operation: Operation;
  resolve(reply: Reply): void;
  reject(problem: unknown): void;
}

const busy = new Set<string>();
const latest = new Map<string, Promise<unknown>>();
let waiting: Call[] = [];
let timer: number | undefined;

export const pathOf = (id: string): string => `/api/components/${encodeURIComponent(id)}`;

export function enqueue(operation: Operation): Promise<Reply> {
  const reply = new Promise<Reply>((resolve, reject) => {
    waiting.push({ operation, resolve, reject });
    timer ??= setTimeout(dispatch, settings.batchWindow);
  });
  latest.set(operation.component, reply.catch(ignore));
  return reply;
}

/** Resolves when the component's calls so far have ended. */
export const drained = (id: string): Promise<unknown> => latest.get(id) ?? Promise.resolve();

export async function sendBatch(operations: Operation[], atomic: boolean): Promise<(Reply | Problem)[]> {
  emit(document, 'batch-dispatched', { count: operations.length });
  return (
    await request<{ results: (Reply | Problem)[] }>('POST', '/api/batch', {
      body: { atomic, operations: operations.map(action => ({ action })) },
    })
  ).results;
}

function dispatch(): void {
  clearTimeout(timer);
  timer = undefined;
  const calls = waiting.filter(call => !busy.has(call.operation.component)).slice(0, settings.batchSize);
  if (calls.length > 0) {
    waiting = waiting.filter(call => !calls.includes(call));
    calls.forEach(call => busy.add(call.operation.component));
    void run(calls);
    dispatch();
  }
}

async function run(calls: Call[]): Promise<void> {
  const operations = calls.map(call => call.operation);
  const { component = '', name, params, fragments } = operations[0] ?? {};
  try {
    const results =
      calls.length === 1 && name
        ? [
            await request<Reply>('POST', `${pathOf(component)}/actions/${encodeURIComponent(name)}`, {
              body: { params, fragments },
            }),
          ]
        : await sendBatch(operations, false);
    results.forEach((result, index) =>
      'code' in result
        ? calls[index]?.reject(Object.assign(new Error(result.message), result))
        : calls[index]?.resolve(result),
    );
  } catch (problem) {
    calls.forEach(call => call.reject(problem));
  }

  operations.forEach(operation => busy.delete(operation.component));
  dispatch();
}
