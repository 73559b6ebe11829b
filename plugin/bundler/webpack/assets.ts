export * from '../shared/assets';
