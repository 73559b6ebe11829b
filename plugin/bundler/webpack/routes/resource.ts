export * from '../../shared/routes/resource';
