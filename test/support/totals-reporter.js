/** Ends the run with one line of totals. A file that could not run counts as one failure. */
export default class TotalsReporter {
  onRunComplete(_contexts, { numPassedTests, numFailedTests, numRuntimeErrorTestSuites }) {
    const line = `${numPassedTests} passed, ${numFailedTests + numRuntimeErrorTestSuites} failed\n`;
    // Jest prints its own summary after every other reporter's.
    process.once('exit', () => process.stdout.write(line));
  }
}
