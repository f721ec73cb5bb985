import type { Story } from './stories.js';

export const archiveStories: Record<string, Story> = {};
