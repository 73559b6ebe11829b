export * from '../shared/runtime-code';
