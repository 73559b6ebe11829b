export * from '../shared/edit-asset';
