const LONGEST_NAME = 60;
const LONGEST_LIST = 20;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = (row[j] as number) + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(replace, (row[j + 1] as number) + 1, (next[j] as number) + 1));
    }
    row = next;
  }
  return row[b.length] as number;
}

/** The sentence that follows an unknown name in an error: it names the nearest valid one, or all of them. */
export function suggest(name: string, valid: Iterable<string>): string {
  const wanted = name.slice(0, LONGEST_NAME).toLowerCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  const names = [...valid];
  for (const candidate of names) {
    const distance = editDistance(wanted, candidate.slice(0, LONGEST_NAME).toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  if (best === undefined) return "";
  // A guess that is far off misleads, so a short list is given whole.
  const farOff = least > Math.max(2, wanted.length / 2) && names.length <= LONGEST_LIST;
  return farOff ? ` The valid ones are: ${names.join(", ")}.` : ` Did you mean "${best}"?`;
}

/** A noun after "a" or "an". */
export function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
}

/** A name from outside, quoted and cut to a length that suits an error message. */
export function quoteName(name: string): string {
  return JSON.stringify(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}...` : name);
}

/** The message for a name that is not among the valid ones. */
export function unknownName(what: string, name: string, valid: Iterable<string>): string {
  return `unknown ${what} ${quoteName(name)}.${suggest(name, valid)}`;
}
