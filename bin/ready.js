// A container's health check: the image has no curl.
const response = await fetch(`http://127.0.0.1:${process.env.METRICS_PORT}/readyz`).catch(() => null);
process.exit(response?.ok ? 0 : 1);
