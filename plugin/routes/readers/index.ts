import { angularRouter } from './angular-router';
import { preactIso } from './preact-iso';
import { reactRouter } from './react-router';
import type { Reader } from './reader';
import { tanStackRouter } from './tanstack-router';
import { vueRouter } from './vue-router';
import { wouter } from './wouter';

export const READERS: Reader[] = [
  reactRouter,
  vueRouter,
  tanStackRouter,
  angularRouter,
  wouter,
  preactIso,
];
