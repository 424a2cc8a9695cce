// The process that a native program's library starts. Its arguments are that program's process id and name.
import { loadAddon, serve } from '../../doors/native/index.js';
import { imposed } from '../../engine/commands/contexts/options.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { findAudience } from './engine/audience.js';
import { ProgramWatcher } from './engine/watcher.js';
import type { EngineSettings } from './settings.js';

async function main(): Promise<void> {
  const settings: EngineSettings = JSON.parse(process.env.GLASSBOX_OPTIONS ?? '{}');
  Object.assign(imposed, { sanitize: settings.sanitize, limits: settings.limits });
  const program = { pid: Number(process.argv[2]), name: process.argv[3] };
  const addon = loadAddon(PACKAGE_ROOT);
  const audience = await findAudience(settings, program);
  const recording =
    (settings.report ?? settings.record)
      ? new (await import('./engine/recording.js')).Recording(program.name, settings)
      : null;
  const watcher = new ProgramWatcher(settings, audience, recording);
  if (settings.porting) watcher.survey = new (await import('./engine/porting.js')).NativeSurvey();
  audience.onStop = () => {
    // Then `serve` is about to finish by itself.
    if (addon.isProgramGone()) return;
    watcher.wasStopped = true;
    try {
      process.kill(program.pid, 'SIGKILL');
    } catch {
      // It has just ended.
    }
  };
  await serve(watcher, addon);
}

void main().then(() => process.exit());
