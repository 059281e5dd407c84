/** Milliseconds on a steady clock. `performance.now` would load a dozen of Node's modules at each start. */
export function steadyNow(): number {
  const time = process.hrtime();
  return time[0] * 1000 + time[1] / 1e6;
}
