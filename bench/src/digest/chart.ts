// Draws the README's chart: each case's speed beside the fastest peer's.
import { formatTime, type Result, type Timing } from '../race.js';

const CASES: Record<string, string> = {
  'sha256 64B': 'SHA-256, 64 B',
  'sha512 64B': 'SHA-512, 64 B',
  'keccak256 64B': 'Keccak-256, 64 B',
  'blake3 64B': 'BLAKE3, 64 B',
  'hmac prepared 64B': 'HMAC-SHA-256, 64 B',
  'sha256.packed 1024x64B': 'SHA-256, 1024 × 64 B',
  'keccak256.packed 1024x64B': 'Keccak-256, 1024 × 64 B',
  'sha256 1MiB': 'SHA-256, 1 MiB',
  'sha512 1MiB': 'SHA-512, 1 MiB',
  'keccak256 1MiB': 'Keccak-256, 1 MiB',
  'blake3 1MiB': 'BLAKE3, 1 MiB',
};

const WIDTH = 820;
const BARS_AT = 190;
const LONGEST_BAR = 380;
const ROW = 44;
const TOP = 68;

const escape = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function label(x: number, y: number, text: string, style = ''): string {
  return `<text x="${x}" y="${y}" ${style}>${escape(text)}</text>`;
}

function drawCase({ name, ours, peers: [peer], ratio }: Result, row: number): string[] {
  const y = TOP + row * ROW;
  const bar = ({ name: who, ns }: Timing, top: number, colour: string): string[] => {
    const width = Math.max(Math.round((LONGEST_BAR * Math.min(ours.ns, peer.ns)) / ns), 1);
    return [
      `<rect x="${BARS_AT}" y="${top}" width="${width}" height="15" fill="${colour}"/>`,
      label(BARS_AT + width + 6, top + 12, `${who} ${formatTime(ns)}`, 'font-size="12"'),
    ];
  };
  return [
    label(16, y + 21, CASES[name]),
    ...bar(ours, y, '#1f6feb'),
    ...bar(peer, y + 17, '#afb8c1'),
    label(WIDTH - 16, y + 21, `${ratio.toFixed(1)}×`, 'text-anchor="end" font-weight="bold"'),
  ];
}

export function drawChart(results: Result[], machine: string): string {
  const rows = Object.keys(CASES).map((name) => {
    const result = results.find((each) => each.name === name);
    if (!result) throw new Error(`the chart needs the case ${name}: run it with no filter`);
    return result;
  });
  const height = TOP + rows.length * ROW + 4;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1f2328">`,
    `<rect width="${WIDTH}" height="${height}" fill="#ffffff"/>`,
    label(
      16,
      28,
      'Speed beside the fastest peer (a longer bar is faster)',
      'font-size="16" font-weight="bold"',
    ),
    label(16, 48, `${machine}; one thread; time for one call`, 'font-size="12" fill="#59636e"'),
    ...rows.flatMap(drawCase),
    '</svg>\n',
  ].join('\n');
}
