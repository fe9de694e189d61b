// Measures Graphile Worker on the database in DATABASE_URL and prints a sample as JSON.
// Usage: node peer.js drain|drain-batched|enqueue|pick-up <jobs> <concurrency>
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger, makeWorkerUtils, run } from 'graphile-worker';

const [measure, jobsText, concurrencyText] = process.argv.slice(2);
const jobs = Number(jobsText);
const concurrency = Number(concurrencyText);
const options = { connectionString: process.env.DATABASE_URL, logger: new Logger(() => () => {}) };
const utils = await makeWorkerUtils(options);
await utils.migrate();

const query = sql => utils.withPgClient(client => client.query(sql));
const hasJobs = async () => (await query('SELECT 1 FROM graphile_worker._private_jobs LIMIT 1')).rowCount > 0;
const start = (task, worker = {}) =>
  run({ ...options, concurrency, noHandleSignals: true, taskList: { noop: task }, preset: { worker } });
const percentile = (times, share) => times.sort((a, b) => a - b)[Math.floor(times.length * share)];

/** Returns the function that ends the measurement. */
function watch(count) {
  const [cpu, began] = [process.cpuUsage(), performance.now()];
  return (times, value = count / ((performance.now() - began) / 1000)) => {
    const { user, system } = process.cpuUsage(cpu);
    return {
      value,
      p50Ms: percentile(times, 0.5),
      p99Ms: percentile(times, 0.99),
      cpuMicroseconds: (user + system) / count,
      memoryMb: process.memoryUsage.rss() / 1e6,
    };
  };
}

async function enqueue(count) {
  const [end, times] = [watch(count), []];
  for (let done = 0; done < count; done += 10_000) {
    const began = performance.now();
    await utils.addJobs(
      Array.from({ length: Math.min(10_000, count - done) }, () => ({ identifier: 'noop', payload: {} })),
    );
    times.push(performance.now() - began);
  }
  return end(times);
}

async function drain(count, worker) {
  await enqueue(count);
  await query('ANALYZE');
  let began, end, finish;
  const times = [];
  const finished = new Promise(resolve => (finish = resolve));
  const runner = await start(() => {
    began ??= performance.now();
    end ??= watch(count);
    if (times.push(performance.now() - began) === count) finish();
  }, worker);
  await finished;
  while (await hasJobs()) await sleep(1);
  const sample = end(times);
  await runner.stop();
  if (times.length !== count) throw new Error(`${times.length} of ${count} jobs ran`);
  return sample;
}

async function pickUp(count) {
  let started;
  const runner = await start(() => started(performance.now()));
  const [end, waits] = [watch(count), []];
  for (let i = 0; i < count; i++) {
    await sleep(20);
    const running = new Promise(resolve => (started = resolve));
    const began = performance.now();
    await utils.addJob('noop', {});
    waits.push((await running) - began);
  }
  const sample = end(waits, percentile(waits, 0.5));
  await runner.stop();
  return sample;
}

const batched = { localQueue: { size: 500 }, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
const once = {
  drain: count => drain(count),
  'drain-batched': count => drain(count, batched),
  enqueue,
  'pick-up': pickUp,
}[measure];
await once(Math.ceil(jobs / 4));
console.log(JSON.stringify(await once(jobs)));
await utils.release();
