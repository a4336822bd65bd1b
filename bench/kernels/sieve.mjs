export function main(n) {
  const crossed = new Uint8Array(n);
  let primes = 0;
  for (let i = 2; i < n; i++) {
    if (crossed[i] === 1) continue;
    for (let j = i * 2; j < n; j += i) crossed[j] = 1;
    primes++;
  }
  return primes;
}
