export * from '../shared/diagnostics';
