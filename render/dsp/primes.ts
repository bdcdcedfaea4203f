// Delay lines get prime lengths, so that their echoes seldom coincide.

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

/** The first prime from a whole number on, which is at least 2. */
export function primeFrom(number: number): number {
  let prime = number;
  while (!isPrime(prime)) prime++;
  return prime;
}

/** `count` distinct primes, rising, spread evenly between two lengths in frames. */
export function primeLengths(count: number, shortest: number, longest: number): number[] {
  let previous = 6;
  return Array.from({ length: count }, (_, index) => {
    previous = primeFrom(Math.max(previous + 1, Math.round(shortest + ((index + 0.5) / count) * (longest - shortest))));
    return previous;
  });
}
