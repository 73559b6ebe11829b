import type { AsyncDependenciesBlock, Module } from 'webpack';
import type { Route } from '../../../routes/types';

export type WebpackRoute = Route<AsyncDependenciesBlock, Module>;
