export { loadManifest } from '../manifest/load';
export type { Manifest } from '../manifest/types';
export { createServer } from './create-server';
export { pushMiddleware, type PushMiddleware } from './middleware';
export type { MiddlewareOptions, ServerOptions } from './options';
