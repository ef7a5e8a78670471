#!/usr/bin/env node
import { Command } from 'commander';
import { info } from '../index.js';

const program = new Command('hagane');
program.command('info').action(() => {
  console.log(info());
});
await program.parseAsync();
