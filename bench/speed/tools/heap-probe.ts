// Loaded into a service with --import. RSS mostly shows when garbage was last collected; this shows what is kept.
process.on('message', (message) => {
  if (message !== 'heap') return;
  gc!();
  setImmediate(() => {
    gc!();
    process.send!(process.memoryUsage());
  });
});
