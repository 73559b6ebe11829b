export * from '../../shared/routes/types';
