import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { sum } from '../../common/collections';
import type { Job, Lowered } from './babel';

// A thread has to load Babel and warm it up, which pays only with this much code to lower.
const CHARACTERS_PER_THREAD = 300_000;
const MAX_THREADS = 8;

export function loadBabel(): typeof import('./babel') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('./babel');
}

/** Runs the jobs, the largest first, in the main thread and in as many workers as pay. */
export async function runJobs(
  jobs: Job[],
  onDone: (job: Job, result: Lowered) => void,
): Promise<void> {
  const queue = jobs.map((job) => ({ job, size: sizeOf(job) })).sort((a, b) => b.size - a.size);
  const total = sum(queue, ({ size }) => size);
  const threads = Math.min(
    availableParallelism(),
    MAX_THREADS,
    jobs.length,
    Math.floor(total / CHARACTERS_PER_THREAD),
  );

  async function inWorker(): Promise<void> {
    const worker = new Worker(require.resolve('./worker'));
    try {
      for (let next; (next = queue.shift());) {
        worker.postMessage(next.job);
        onDone(next.job, (await once(worker, 'message'))[0]);
      }
    } finally {
      await worker.terminate();
    }
  }

  // It takes the small jobs, so that no worker waits long to be given its next one.
  async function inMainThread(): Promise<void> {
    for (let next; (next = queue.pop());) {
      onDone(next.job, loadBabel().lowerRegions(next.job));
      if (threads > 1) await setImmediate();
    }
  }

  await Promise.all([...Array.from({ length: threads - 1 }, inWorker), inMainThread()]);
}

function sizeOf({ regions }: Job): number {
  return sum(regions, ({ code }) => code.length);
}
