// Loaded into a gateway with `--import`.
process.on('SIGUSR2', () => globalThis.gc?.());
