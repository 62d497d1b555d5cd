// Runs Azurite until standard input closes. That stops it gracefully on every system, even when idks itself is killed.
const ignore = () => {};
process.stdout.on("error", ignore);
process.stderr.on("error", ignore);

// Azurite starts to listen for its shutdown message once all its services are up.
process.on("newListener", function whenStarted(event) {
  if (event !== "message") {
    return;
  }
  process.off("newListener", whenStarted);
  setImmediate(() => {
    // A terminal signals both processes, and storage must outlive the requests that idks is still finishing.
    for (const signal of ["SIGINT", "SIGHUP"]) {
      process.removeAllListeners(signal).on(signal, ignore);
    }
    process.stdin.on("end", () => process.emit("message", "shutdown")).resume();
    process.once("SIGTERM", () => process.stdin.destroy());
    console.log("ready");
  });
});

require(process.argv[1]);
