import { Cache } from '../cache';

/** One for the process. Keys follow from content, so all mounts and releases can share it. */
export const prepared = new Cache();
