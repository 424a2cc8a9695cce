// The process that a native program's library starts.
import { loadAddon, serve, type Watcher } from '../../doors/native/index.js';
import { printable } from '../../engine/model/text.js';
import { PACKAGE_ROOT } from '../package-root.js';

const print = (place: unknown, text: string): void => console.error(printable(`${place}: ${text}`));

const watcher: Watcher = {
  lenient: true,
  locate: (path, address) => [`${path}+0x${address.toString(16)}`],
  contextOpened: (context) => context.observers.add(({ message }) => print(context.callSite(), message)),
  swapped: () => 'proceed',
  surfaceEnding: () => {},
  say: print,
  finish(ending) {
    if (ending.how === 'failed') print('glassbox', ending.reason);
    return null;
  },
};

void serve(watcher, loadAddon(PACKAGE_ROOT)).then(() => process.exit());
