// Loaded into another program, which then answers each message from its parent with the memory that it has in use.
process.on("message", () => {
  globalThis.gc();
  process.send({ ...process.memoryUsage(), peak: process.resourceUsage().maxRSS * 1024 });
});
