// Figures and bars for the terminal.

export function formatTime(ns: number): string {
  if (ns >= 999_500) return `${(ns / 1e6).toFixed(ns >= 1e7 ? 0 : 2)} ms`;
  return ns >= 999.5 ? `${(ns / 1e3).toPrecision(3)} µs` : `${ns.toPrecision(3)} ns`;
}

export function formatBytes(bytes: number): string {
  const step = Math.min(Math.floor(Math.log10(Math.max(bytes, 1) / 0.9995) / 3), 4);
  return `${(bytes / 1000 ** step).toPrecision(3)} ${['B', 'kB', 'MB', 'GB', 'TB'][step]}`;
}

export function bar(fraction: number, width: number, rest = ' '): string {
  return '█'.repeat(Math.round(Math.min(fraction, 1) * width)).padEnd(width, rest);
}
