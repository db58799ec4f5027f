export * from './api/core.js';
export * from './api/geometry.js';
export * from './api/files.js';
export * from './api/recording.js';
export * from './api/logs.js';
export * from './api/devices.js';
export * from './api/live.js';
export * from './api/report.js';
