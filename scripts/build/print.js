// Answers binding.gyp's questions: `sources` or `flags`.
import { addonFiles, tierFlags } from './project.js';

const sources = addonFiles().filter((file) => file.endsWith('.c'));
console.log((process.argv[2] === 'sources' ? sources : tierFlags()).join(' '));
