export { addMetrics, type Metric } from './metrics.ts';
export { type Address, guardedServer, type Listening, listen } from './server.ts';
