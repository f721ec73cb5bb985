import type { Story } from './stories.js';

export const erasureStories: Record<string, Story> = {};
