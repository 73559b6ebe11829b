import { parentPort } from 'node:worker_threads';
import { lowerRegions, type Job } from './babel';

parentPort?.on('message', (job: Job) => parentPort?.postMessage(lowerRegions(job)));
