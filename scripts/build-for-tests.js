// The tests run dist/, so Vitest builds it first, however it was started.
export default async function setup() {
  await import('./build.js');
}
