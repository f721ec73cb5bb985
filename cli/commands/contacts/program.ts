import type { Command } from 'commander';
import type { Settings } from '../../settings.js';

export function addContactCommands(_program: Command, _settings: () => Settings): void {}
