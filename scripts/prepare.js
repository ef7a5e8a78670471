// Runs before every `npm pack` and git install, so the packed binary is never stale.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { addonPath } from './build/addon.js';
import { setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';

function libcTag() {
  if (process.platform !== 'linux') return '';
  const { header } = /** @type {{ header: object }} */ (process.report.getReport());
  return 'glibcVersionRuntime' in header ? '.glibc' : '.musl';
}

setUpCheckout();
const folder = join(root, 'prebuilds', `${process.platform}-${process.arch}`);
mkdirSync(folder, { recursive: true });
copyFileSync(join(root, addonPath), join(folder, `hagane${libcTag()}.node`));
