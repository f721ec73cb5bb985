// The first versions with CSS's light-dark(), on which both themes rest.
const BROWSERS = ['chrome123', 'edge123', 'firefox120', 'safari17.5'];

export default {
  logLevel: 'warn',
  envDir: false,
  build: {
    target: BROWSERS,
    // The content security policy allows no fonts or scripts as data: URLs.
    assetsInlineLimit: 0,
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 600,
    // "use client" in libraries means nothing to a page with no server components.
    rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
  },
};
