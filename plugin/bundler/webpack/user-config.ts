export * from '../shared/user-config';
