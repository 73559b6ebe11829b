import { angularRouter } from './angular-router';
import { reactRouter } from './react-router';
import type { Reader } from './reader';
import { tanStackRouter } from './tanstack-router';
import { vueRouter } from './vue-router';

export const READERS: Reader[] = [reactRouter, vueRouter, tanStackRouter, angularRouter];
