export { call } from './call/call.js';
export { postCall } from './post-call/post-call.js';
