export { call } from './call/call.js';
export { postCall } from './post-call/post-call.js';
export { outreach } from './outreach/outreach.js';
export { plan } from './plan/plan.js';
export { planLaunch } from './plan-launch/plan-launch.js';
export { planTrigger } from './plan-trigger/plan-trigger.js';
