import type { Story } from './stories.js';

export const webhookStories: Record<string, Story> = {};
