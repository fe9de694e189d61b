// Gathers calls into batches. A component's calls leave in order, each after the reply to the ones before it.
// They do not wait for the calls of other components.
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

const busyComponents = new Set<string>();
const lastCallByComponent = new Map<string, Promise<unknown>>();
let waiting: Call[] = [];
let timer: number | undefined;

export const pathOf = (id: string): string => `/api/components/${encodeURIComponent(id)}`;

export function enqueue(operation: Operation): Promise<Reply> {
  const reply = new Promise<Reply>((resolve, reject) => {
    waiting.push({ operation, resolve, reject });
    timer ??= setTimeout(dispatch, settings.batchWindow);
  });
  lastCallByComponent.set(operation.component, reply.catch(ignore));
  return reply;
}

/** Resolves when the component's calls so far have ended. */
export const drained = (id: string): Promise<unknown> => lastCallByComponent.get(id) ?? Promise.resolve();

export async function sendBatch(operations: Operation[], atomic: boolean): Promise<(Reply | Problem)[]> {
  emit(document, 'batch-dispatched', { count: operations.length });
  const body = { atomic, operations: operations.map(action => ({ action })) };
  const reply = await request<{ results: (Reply | Problem)[] }>('POST', '/api/batch', { body });
  return reply.results;
}

function dispatch(): void {
  clearTimeout(timer);
  timer = undefined;
  const calls = waiting.filter(call => !busyComponents.has(call.operation.component)).slice(0, settings.batchSize);
  if (calls.length === 0) {
    return;
  }

  waiting = waiting.filter(call => !calls.includes(call));
  for (const call of calls) {
    busyComponents.add(call.operation.component);
  }

  void run(calls);
  dispatch();
}

async function run(calls: Call[]): Promise<void> {
  try {
    const results = await send(calls.map(call => call.operation));
    for (const [index, result] of results.entries()) {
      if ('code' in result) {
        calls[index]?.reject(Object.assign(new Error(result.message), result));
      } else {
        calls[index]?.resolve(result);
      }
    }
  } catch (problem) {
    for (const call of calls) {
      call.reject(problem);
    }
  }

  for (const call of calls) {
    busyComponents.delete(call.operation.component);
  }

  dispatch();
}

// A lone action goes to its own route. Patches and groups of calls go as a batch.
async function send(operations: Operation[]): Promise<(Reply | Problem)[]> {
  const [first] = operations;
  if (operations.length > 1 || !first?.name) {
    return sendBatch(operations, false);
  }

  const path = `${pathOf(first.component)}/actions/${encodeURIComponent(first.name)}`;
  return [await request<Reply>('POST', path, { body: { params: first.params, fragments: first.fragments } })];
}
