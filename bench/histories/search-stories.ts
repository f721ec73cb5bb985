import type { Story } from './stories.js';

export const searchStories: Record<string, Story> = {};
