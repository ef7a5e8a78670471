import { info } from '../index.js';

export function printInfo(json: boolean): void {
  const { version, binary, cpu, kernels } = info();
  if (json) {
    console.log(JSON.stringify({ version, binary, cpu, kernels }, null, 2));
    return;
  }
  const width = Math.max(...Object.keys(kernels).map((name) => name.length));
  const lines = [
    `hagane ${version} on Node ${process.version}, ${process.platform}-${process.arch}`,
    `binary: ${binary}`,
    `cpu: ${cpu.join(' ') || 'no features in use'}`,
    'kernels:',
    ...Object.entries(kernels).map(([name, kernel]) => `  ${name.padEnd(width)}  ${kernel}`),
  ];
  console.log(lines.join('\n'));
}
