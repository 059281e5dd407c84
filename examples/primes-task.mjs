// The task of examples/parallel.mjs.
import { cli } from "semterm";

function isPrime(number) {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return number > 1;
}

export function countPrimes({ from, to }, { progress }) {
  let count = 0;
  for (let number = from; number < to; number++) {
    if (isPrime(number)) count++;
    progress();
  }
  cli.alertInfo`{.num ${count}} prime{?s} from {.num ${from}}`;
  return count;
}
