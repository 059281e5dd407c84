/** The random numbers of one item: an sfc32 generator, whose state is a hash of the seed and the item's index. */
export function randomFor(seed: string, index: number): () => number {
  let [a, b, c, counter] = [0, 0, 0, 0];
  let seeded = false;
  const next = (): number => {
    const result = (a + b + counter++) | 0;
    counter |= 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  };
  return () => {
    // Hashing waits for the first call, since most tasks never make one.
    if (!seeded) {
      const state = process
        .getBuiltinModule("node:crypto")
        .createHash("sha256")
        .update(`${index}:${seed}`)
        .digest();
      [a, b, c, counter] = [
        state.readInt32LE(0),
        state.readInt32LE(4),
        state.readInt32LE(8),
        state.readInt32LE(12),
      ];
      seeded = true;
    }
    return ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
  };
}
