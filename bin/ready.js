// The image's health check: it has no curl, and the whole command would be slow to load.
import { get } from 'node:http';

get({ host: '127.0.0.1', port: process.env.PORT, path: '/readyz' }, ({ statusCode }) => {
  process.exit(statusCode === 200 ? 0 : 1);
}).on('error', () => process.exit(1));
