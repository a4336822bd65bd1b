/** The names of what went wrong in this run. */
export const failures = [];

/** Reports a failure and gives `undefined`, so that one broken program does not cost the other figures. */
export async function attempt(name, work) {
  if (process.stderr.isTTY) process.stderr.write(`${name} …\r`);
  try {
    return await work();
  } catch (error) {
    failures.push(name);
    console.error(`${name} failed: ${error.message}`);
    return undefined;
  } finally {
    if (process.stderr.isTTY) process.stderr.clearLine(0);
  }
}
